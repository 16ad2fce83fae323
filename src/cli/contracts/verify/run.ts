import { Console } from 'node:console';
import { codedError, messageOf } from '../../../support/errors';
import type { Progress, VerificationReport } from '../../../verify/report';
import { describeErrors, describeVerification } from '../../../verify/report/lines';
import { isBroken } from '../../../verify/report/verification-error';
import { guardAgainstExit, reportAsJson, reportFailure } from '../../../verify/report/write-reports';
import { runVerification } from '../../../verify/verify';
import { sayWhichDatabase } from '../../broker/which-broker';
import { EXIT, notify, pointToManual, print } from '../../output';
import type { VerifyFlags } from './to-options';
import { reportFilesOf, rerunCommandFor, toOptions, withDetectedVersion } from './to-options';

export async function runVerifyCommand(pacts: string[], given: VerifyFlags): Promise<void> {
  const flags = withDetectedVersion(given);
  const reports = reportFilesOf(flags);
  // What state handlers log must not end up in the JSON.
  if (flags.output === 'json') globalThis.console = new Console(process.stderr);
  const progress = progressDisplay();
  const signal = interruption();

  const removeExitGuard = guardAgainstExit(reports);
  const report = await toOptions(pacts, flags).then(
    (options) => {
      if (pacts.length === 0 && flags.provider !== undefined) sayWhichDatabase(flags);
      // From here on, the verification has a guard of its own.
      removeExitGuard();
      return runVerification({ ...options, reports, signal, onProgress: progress.show }, rerunCommandFor(pacts, flags));
    },
    (error: unknown) => reportFailure(error, reports),
  );
  removeExitGuard();
  progress.clear();
  show(report, flags);

  const code = report.success ? EXIT.yes : isBroken(report) ? EXIT.no : EXIT.couldNotJudge;
  process.on('exit', () => (process.exitCode = code));
  await Promise.all(
    [process.stdout, process.stderr].map((stream) => new Promise((flushed) => stream.write('', flushed))),
  );
  // A states module may hold a database pool open, which would keep the process alive.
  process.exit(code);
}

/** The first signal lets the teardown finish. A second one does not wait. */
function interruption(): AbortSignal {
  const controller = new AbortController();
  for (const name of ['SIGINT', 'SIGTERM', 'SIGHUP']) {
    process.on(name, () => (controller.signal.aborted ? process.exit() : controller.abort()));
  }
  // Users' code may throw where nothing catches it. The teardown must still run.
  process.on('uncaughtException', (error) => {
    const message = `The run was stopped by an error that nothing caught: ${messageOf(error).replace(/\.$/, '')}.`;
    controller.abort(codedError('uncaught-error', message));
  });
  return controller.signal;
}

function show(report: VerificationReport, { output }: VerifyFlags): void {
  if (output === 'json') print(reportAsJson(report).split('\n'));
  else print(describeVerification(report));
  notify(describeErrors(report.errors));
  pointToManual([...report.errors, ...report.interactions.flatMap(({ error }) => error ?? [])].map(({ code }) => code));
}

const TERMINAL_INTERVAL_MS = 100;
const LOG_INTERVAL_MS = 5000;

/** One line that rewrites itself on a terminal, and a plain line now and then in a log. */
function progressDisplay(): { show: (progress: Progress) => void; clear: () => void } {
  const isTerminal = process.stderr.isTTY && !process.env.CI;
  let shownAt = performance.now();
  const clear = (): void => void (isTerminal && process.stderr.write('\r\x1b[K'));
  const show = ({ done, total }: Progress): void => {
    if (performance.now() - shownAt < (isTerminal ? TERMINAL_INTERVAL_MS : LOG_INTERVAL_MS)) return;
    shownAt = performance.now();
    clear();
    process.stderr.write(`Verified ${done} of ${total} interactions${isTerminal ? '' : '\n'}`);
  };
  return { show, clear };
}
