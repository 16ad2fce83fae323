import { Command, type ParseOptionsResult } from 'commander';
import { didYouMean } from './did-you-mean';

const HELP_FLAGS = ['-h', '--help'];

/** The official Pact CLI's name for `--app`, which every command with that flag takes too. */
const OFFICIAL_APP_FLAG = '--pacticipant';

/** Refuses a misspelt word before anything that follows from it. */
export class StrictCommand extends Command {
  override createCommand(name?: string): Command {
    return new StrictCommand(name);
  }

  override parseOptions(args: string[]): ParseOptionsResult {
    if (this.commands.length === 0) return this.checkFlags(super.parseOptions(this.withAppFlag(args)));
    // Commander's own help command reads only the first word of `token create`.
    const words = args[0] === 'help' && args.length > 1 ? [...args.slice(1), '--help'] : args;
    this.checkCommandName(words);
    return super.parseOptions(words);
  }

  private get takesApp(): boolean {
    return this.options.some(({ long }) => long === '--app');
  }

  /** Commander gives an option two names at most, and `-a` is the second. */
  private withAppFlag(args: string[]): string[] {
    const isOfficial = (word: string): boolean => this.takesApp && word.split('=')[0] === OFFICIAL_APP_FLAG;
    return args.map((word) => (isOfficial(word) ? word.replace(OFFICIAL_APP_FLAG, '--app') : word));
  }

  /** Commander would read on, and answer `can-i-deplyo --version 1` with its own version and exit code 0. */
  private checkCommandName([word, next]: string[]): void {
    const names = this.commands.map((command) => command.name());
    if (word === undefined || ['--', 'help', ...HELP_FLAGS, ...names].includes(word)) return;
    if (!word.startsWith('-')) this.refuse('command', word, names);
    if (!this.options.some(({ short, long }) => word === short || word === long)) this.refuseFlag(word);
    if (next !== undefined) this.error(`error: the command must come before ${word}`);
  }

  private checkFlags(parsed: ParseOptionsResult): ParseOptionsResult {
    // What follows `--` is another program's.
    const end = parsed.unknown.indexOf('--');
    const strays = end === -1 ? parsed.unknown : parsed.unknown.slice(0, end);
    const afterShortHelp = strays.find((_, index) => strays[index - 1] === '-h');
    // Official tools use -h for a branch or a host. Help and exit code 0 would pass for the job having been done.
    if (afterShortHelp?.startsWith('-') === false) {
      this.error('error: -h asks for help, and takes no value. For a branch or a host, use the long flag.');
    }
    // Commander would first miss the required option that this was meant to be.
    if (strays[0] !== undefined && !strays.some((word) => HELP_FLAGS.includes(word))) this.refuseFlag(strays[0]);
    return parsed;
  }

  /** Its value is left out, because it may be a secret. */
  private refuseFlag(word: string): never {
    const known = this.createHelp().visibleOptions(this);
    const flag = word.startsWith('--') ? word.replace(/=.*/s, '') : word.slice(0, 2);
    const names = known.flatMap(({ long }) => long ?? []);
    this.refuse('option', flag, this.takesApp ? [...names, OFFICIAL_APP_FLAG] : names);
  }

  private refuse(kind: 'command' | 'option', word: string, known: string[]): never {
    const advice = didYouMean(word, known) ?? `--help lists the ${kind}s.`;
    this.error(`error: unknown ${kind} '${word}'\n(${advice})`);
  }
}
