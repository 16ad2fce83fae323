import { Command, type ParseOptionsResult } from 'commander';

/** Commander's own refusals, which suggest a spelling. Its types leave them out. */
interface Refusals {
  unknownCommand(): void;
  unknownOption(flag: string): void;
}

const HELP_FLAGS = ['-h', '--help'];

/** Refuses a misspelt word before anything that follows from it. */
export class StrictCommand extends Command {
  override createCommand(name?: string): Command {
    return new StrictCommand(name);
  }

  override parseOptions(args: string[]): ParseOptionsResult {
    if (this.commands.length > 0) this.checkCommandName(args);
    const parsed = super.parseOptions(args);
    const [stray] = parsed.unknown;
    // Commander would first miss the required option that this was meant to be.
    if (this.commands.length === 0 && stray !== undefined && !asksForHelp(parsed.unknown)) this.refuseFlag(stray);
    return parsed;
  }

  /** Commander would read on, and answer `can-i-deplyo --version 1` with its own version and exit code 0. */
  private checkCommandName(args: string[]): void {
    const [word, ...rest] = args[0] === 'help' ? args.slice(1) : args;
    if (word === undefined || ['--', 'help', ...HELP_FLAGS].includes(word)) return;
    if (this.commands.some((command) => command.name() === word)) return;
    if (!word.startsWith('-')) {
      this.args = [word];
      (this as unknown as Refusals).unknownCommand();
    }
    if (!this.options.some(({ short, long }) => word === short || word === long)) this.refuseFlag(word);
    if (rest.length > 0) this.error(`error: the command must come before ${word}`);
  }

  private refuseFlag(word: string): void {
    (this as unknown as Refusals).unknownOption(word.replace(/=.*/s, ''));
  }
}

/** What follows `--` is another program's. */
function asksForHelp(words: string[]): boolean {
  return HELP_FLAGS.includes(words.find((word) => word === '--' || HELP_FLAGS.includes(word)) ?? '');
}
