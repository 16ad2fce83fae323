import { writeSync } from 'node:fs';
import { Secrets } from '../../core/pact/secrets';
import { codedError } from '../../support/errors';
import { writeAtomically } from '../../support/files/write-atomically';
import { stringifyJson, type Json } from '../../support/json';
import { realProcess } from '../../support/real-process';
import type { VerifyOptions } from '../options';
import { htmlReport } from './html';
import type { VerificationReport } from './index';
import { toReportedError } from './interaction-result';
import { junitReport } from './junit';
import { describeErrors } from './lines';

/** For a run that could not start. The files are still written, so that those of an earlier run cannot be taken for this one's. */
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

const COULD_NOT_JUDGE = 2;

/**
 * Users' code runs in this process, and may call `process.exit(0)`. Until the returned function is called,
 * that is a failure, in the exit code and in the reports.
 */
export function guardAgainstExit(reports: VerifyOptions['reports']): () => void {
  const endedEarly = (): void => {
    const message = 'The process ended before the verification did, so nothing is verified.';
    realProcess.exitCode = COULD_NOT_JUDGE;
    const { errors } = reportFailure(codedError('ended-early', message), reports);
    writeSync(realProcess.stderr.fd, `${describeErrors(errors).join('\n')}\n`);
  };
  realProcess.on('exit', endedEarly);
  return () => void realProcess.off('exit', endedEarly);
}
