import { writeSync } from 'node:fs';
import { HandfastError } from '../../errors';
import { realProcess } from '../../real-process';
import { describeErrors } from '../../report/verification/lines';
import type { VerifyOptions } from '../options';
import { reportFailure } from './report-files';

const COULD_NOT_JUDGE = 2;

/**
 * Users' code runs in this process, and may call `process.exit(0)`. Until the returned function is called,
 * that is a failure, in the exit code and in the reports.
 */
export function guardAgainstExit(reports: VerifyOptions['reports']): () => void {
  const endedEarly = (): void => {
    const message = 'The process ended before the verification did, so nothing is verified.';
    realProcess.exitCode = COULD_NOT_JUDGE;
    const { errors } = reportFailure(new HandfastError('ended-early', message), reports);
    writeSync(realProcess.stderr.fd, `${describeErrors(errors).join('\n')}\n`);
  };
  realProcess.on('exit', endedEarly);
  return () => void realProcess.off('exit', endedEarly);
}
