import { printableLines } from '../support/text';
import type { PactJsSettings, VerifyOptions } from './options';
import { settingsFrom } from './options/settings';
import type { VerificationReport } from './report';
import { rerunByVariables, type RerunCommand } from './report/interaction-result';
import { describeErrors, describeSuccess, describeVerification } from './report/lines';
import { VerificationError } from './report/verification-error';
import { guardAgainstExit, reportFailure, writeReports } from './report/write-reports';
import { Session } from './session';

/** Never rejects: whatever goes wrong is in the report, which is then no success. */
export async function runVerification(
  options: VerifyOptions,
  rerunCommand: RerunCommand,
  forPactJs: PactJsSettings = {},
): Promise<VerificationReport> {
  const removeExitGuard = guardAgainstExit(options.reports);
  try {
    const session = new Session({ ...settingsFrom(options, process.env), ...forPactJs }, rerunCommand);
    await session.open();
    await session.run(session.entries);
    return writeReports(await session.finish(), options.reports);
  } catch (error) {
    return reportFailure(error, options.reports);
  } finally {
    removeExitGuard();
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
  const report = passOrThrow(await runVerification(options, rerunByVariables));
  // Standard output may be the caller's own, for a program to read.
  if (!options.quiet) process.stderr.write(`${printableLines(describeSuccess(report))}\n`);
  return report;
}
