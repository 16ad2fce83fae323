import { execFileSync } from 'node:child_process';
import { CommanderError, type Command } from 'commander';
import { parse } from 'shell-quote';
import { scripts } from '../../package.json';
import { createProgram } from '../../src/cli/program';

/** What may stand before the name of a program. */
const PREFIX = /^(\w+=.*|npx|exec|time|if|then|else|do|while|until|!)$/s;

/** Throws unless Bash reads the script, its npm scripts exist, and the real program takes its `handfast` commands. */
export async function checkShell(script: string): Promise<void> {
  execFileSync('bash', ['-n'], { input: script, stdio: 'pipe' });
  for (const [program, ...words] of commandsIn(script)) {
    if (program === 'handfast') await parseWithoutRunning(words);
    const name = program === 'npm' && words[0] === 'run' ? words.slice(1).find((word) => word[0] !== '-') : undefined;
    if (name !== undefined && !(name in scripts)) throw new Error(`There is no npm script "${name}".`);
  }
}

/** Each simple command as its words. A variable stands for its own name. */
function commandsIn(script: string): string[][] {
  const commands: string[][] = [];
  for (const line of script.replaceAll('\\\n', '').split('\n')) {
    commands.push([]);
    for (const token of parse(line, (name) => name)) {
      const word = typeof token === 'string' ? token : 'pattern' in token ? token.pattern : undefined;
      if (word === undefined) commands.push([]);
      else if (commands.at(-1).length > 0 || !PREFIX.test(word)) commands.at(-1).push(word);
    }
  }
  return commands;
}

async function parseWithoutRunning(words: string[]): Promise<void> {
  const program = createProgram(words);
  disarm(program);
  await program.parseAsync(words, { from: 'user' }).catch((error: unknown) => {
    const isHelp = error instanceof CommanderError && error.exitCode === 0;
    if (!isHelp) throw error;
  });
}

function disarm(command: Command): void {
  const ignore = () => {};
  command.configureOutput({ writeOut: ignore, writeErr: ignore, outputError: ignore });
  if (command.commands.length === 0) command.action(ignore);
  command.commands.forEach(disarm);
}
