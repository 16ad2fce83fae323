import { CommanderError } from 'commander';
import { EXIT } from '../../../src/cli/output';
import { createProgram } from '../../../src/cli/program';
import { HandfastError } from '../../../src/support/errors';

export interface CommandRun {
  exitCode: number;
  stdout: string;
  stderr: string;
}

/** Runs a broker command in this process, which saves a start of Node for each. One at a time only. */
export async function runBrokerCommand(args: string[]): Promise<CommandRun> {
  const run: CommandRun = { exitCode: EXIT.yes, stdout: '', stderr: '' };
  const earlierExitCode = process.exitCode;
  const restores = (['stdout', 'stderr'] as const).map((name) => capture(process[name], (text) => (run[name] += text)));
  process.exitCode = EXIT.yes;
  try {
    await createProgram().parseAsync(args, { from: 'user' });
    run.exitCode = Number(process.exitCode);
  } catch (error) {
    // Anything else is a crash, which must not pass for a refusal.
    if (error instanceof HandfastError) run.stderr += `${error.message} [${error.code}]\n`;
    else if (!(error instanceof CommanderError)) throw error;
    run.exitCode = error instanceof CommanderError && error.exitCode === 0 ? EXIT.yes : EXIT.couldNotJudge;
  } finally {
    for (const restore of restores) restore();
    process.exitCode = earlierExitCode;
  }
  return run;
}

function capture(stream: NodeJS.WriteStream, receive: (text: string) => void): () => void {
  const write = stream.write.bind(stream);
  stream.write = (chunk) => {
    receive(String(chunk));
    return true;
  };
  return () => {
    stream.write = write;
  };
}
