import { writeAtomically } from '../files/write-atomically';
import { stringifyJson, type Json } from '../pact/json';
import { junitReport } from '../report/junit';
import { printableLines } from '../report/text';
import type { VerificationReport } from '../report/verification';
import { describeErrors, describeVerification } from '../report/verification-text';
import type { VerifyOptions } from './options';
import { rerunByVariables, toReportedError, type RerunCommand } from './results';
import { Session } from './session';
import { settingsFrom } from './settings';
import { VerificationError } from './verification-error';

/** Never rejects: whatever goes wrong is in the report, which is then no success. */
export async function runVerification(options: VerifyOptions, rerunCommand: RerunCommand): Promise<VerificationReport> {
  try {
    const session = new Session(settingsFrom(options, process.env), rerunCommand);
    await session.open();
    await session.run(session.entries);
    return writeReports(await session.finish(), options.reports);
  } catch (error) {
    return reportFailure(error, options.reports);
  }
}

/** The files are written even now, so that those of an earlier run cannot be taken for this one's. */
export function reportFailure(error: unknown, files: VerifyOptions['reports']): VerificationReport {
  return writeReports({ success: false, interactions: [], errors: [toReportedError(error)], notices: [] }, files);
}

export function reportAsJson(report: VerificationReport): string {
  return stringifyJson(report as unknown as Json, { indent: '  ' });
}

export function writeReports(
  report: VerificationReport,
  { json, junit }: VerifyOptions['reports'] = {},
): VerificationReport {
  try {
    writeAtomically([
      ...(json ? [{ path: json, text: `${reportAsJson(report)}\n` }] : []),
      ...(junit ? [{ path: junit, text: junitReport(report) }] : []),
    ]);
    return report;
  } catch (error) {
    return { ...report, success: false, errors: [...report.errors, toReportedError(error)] };
  }
}

export function passOrThrow(report: VerificationReport): VerificationReport {
  if (report.success) return report;
  throw new VerificationError(
    printableLines([...describeVerification(report), ...describeErrors(report.errors)]),
    report,
  );
}

export async function verify(options: VerifyOptions): Promise<VerificationReport> {
  return passOrThrow(await runVerification(options, rerunByVariables));
}
