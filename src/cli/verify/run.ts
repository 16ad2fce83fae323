import { Console } from 'node:console';
import { databaseFile } from '../../broker/location';
import type { Progress, VerificationReport } from '../../report/verification';
import { describeErrors, describeVerification } from '../../report/verification-text';
import type { VerifyOptions } from '../../verify/options';
import { isBroken } from '../../verify/verification-error';
import { reportAsJson, reportFailure, runVerification } from '../../verify/verify';
import { EXIT, notify, print } from '../output';
import type { VerifyFlags } from './command';
import { reportFilesOf, rerunCommandFor, toOptions } from './to-options';

export async function runVerifyCommand(pacts: string[], flags: VerifyFlags): Promise<void> {
  const reports = reportFilesOf(flags);
  // What state handlers log must not end up in the JSON.
  if (flags.output === 'json') globalThis.console = new Console(process.stderr);
  const progress = progressDisplay();
  const signal = interruption();
  process.on('exit', endedEarly);

  const report = await toOptions(pacts, flags).then(
    (options) => {
      sayWhichDatabase(options);
      return runVerification({ ...options, reports, signal, onProgress: progress.show }, rerunCommandFor(pacts, flags));
    },
    (error: unknown) => reportFailure(error, reports),
  );
  progress.clear();
  show(report, flags);

  const code = report.success ? EXIT.yes : isBroken(report) ? EXIT.no : EXIT.couldNotJudge;
  await Promise.all(
    [process.stdout, process.stderr].map((stream) => new Promise((flushed) => stream.write('', flushed))),
  );
  process.off('exit', endedEarly);
  // A states module may hold a database pool open, which would keep the process alive.
  process.exit(code);
}

/** Users' code runs in this process, and may call `process.exit(0)` or throw where nothing catches it. */
function endedEarly(): void {
  notify('handfast: The process ended before the verification did, so nothing is verified. [ended-early]');
  process.exitCode = EXIT.couldNotJudge;
}

/** The first signal lets the teardown finish. A second one does not wait. */
function interruption(): AbortSignal {
  const controller = new AbortController();
  for (const name of ['SIGINT', 'SIGTERM', 'SIGHUP']) {
    process.on(name, () => (controller.signal.aborted ? process.exit() : controller.abort()));
  }
  return controller.signal;
}

function sayWhichDatabase({ pacts, provider, broker = {} }: VerifyOptions): void {
  const usesServer =
    broker.brokerBaseUrl !== undefined || (broker.database === undefined && process.env.PACT_BROKER_BASE_URL);
  if (pacts !== undefined || provider === undefined || usesServer) return;
  notify(`Using the embedded database at ${broker.database ?? databaseFile({})}`);
}

function show(report: VerificationReport, { output }: VerifyFlags): void {
  if (output === 'json') print(...reportAsJson(report).split('\n'));
  else print(...describeVerification(report));
  notify(...describeErrors(report.errors));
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
