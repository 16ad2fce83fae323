import { writeSync } from 'node:fs';
import { codedError } from '../../support/errors';
import { realProcess } from '../../support/real-process';
import type { VerifyOptions } from '../options';
import { describeErrors } from '../report/lines';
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
    const { errors } = reportFailure(codedError('ended-early', message), reports);
    writeSync(realProcess.stderr.fd, `${describeErrors(errors).join('\n')}\n`);
  };
  realProcess.on('exit', endedEarly);
  return () => void realProcess.off('exit', endedEarly);
}
