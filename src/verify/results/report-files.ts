import { Secrets } from '../../core/pact/secrets';
import { writeAtomically } from '../../support/files/write-atomically';
import { stringifyJson, type Json } from '../../support/json';
import type { VerifyOptions } from '../options';
import type { VerificationReport } from '../report';
import { htmlReport } from '../report/html';
import { junitReport } from '../report/junit';
import { toReportedError } from './interaction-result';

/** The files are written even now, so that those of an earlier run cannot be taken for this one's. */
export function reportFailure(error: unknown, files: VerifyOptions['reports']): VerificationReport {
  const { code, message } = toReportedError(error);
  const errors = [{ code, message: new Secrets().hideIn(message) }];
  return writeReports({ success: false, interactions: [], errors, notices: [] }, files);
}

export function reportAsJson(report: VerificationReport): string {
  return stringifyJson(report as unknown as Json, { indent: '  ' });
}

export function writeReports(
  report: VerificationReport,
  { json, junit, html }: VerifyOptions['reports'] = {},
): VerificationReport {
  try {
    writeAtomically([
      ...(json ? [{ path: json, text: `${reportAsJson(report)}\n` }] : []),
      ...(junit ? [{ path: junit, text: junitReport(report) }] : []),
      ...(html ? [{ path: html, text: htmlReport(report) }] : []),
    ]);
    return report;
  } catch (error) {
    return { ...report, success: false, errors: [...report.errors, toReportedError(error)] };
  }
}
