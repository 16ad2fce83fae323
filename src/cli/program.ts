import type { Command } from 'commander';
import { VERSION } from '../support/version';
import { COMMAND_INDEX, type CommandModule } from './command-index';
import { notify } from './output';
import { StrictCommand } from './strict-command';

const FIRST_STEPS = `
Example:
  handfast init consumer --provider shop

"handfast COMMAND --help" shows a command's flags and an example. --pacticipant is another name for --app.
Exit codes: 0 for a pass or a yes, 1 for a no, 2 if Handfast could not judge.`;

/**
 * It throws where Commander would exit, so that the caller chooses the exit code.
 * Given the words that it will parse, it loads only the commands among them, and just lists the others.
 */
export function createProgram(words?: string[]): Command {
  const program = new StrictCommand('handfast')
    .description('Contract testing: record pacts, verify them, and gate the release.')
    .usage('<command> [options]')
    .version(VERSION)
    .enablePositionalOptions()
    .configureHelp({ subcommandTerm: (command) => command.name() })
    .configureOutput({ outputError: printUsageError })
    .addHelpText('after', FIRST_STEPS)
    .exitOverride();
  for (const [heading, modules] of Object.entries(COMMAND_INDEX)) {
    program.commandsGroup(`${heading}:`);
    for (const module of modules) addCommands(program, module, words);
  }
  return program.commandsGroup('Help:').helpCommand('help [command]', "Show a command's help");
}

function addCommands(program: Command, { load, summaries }: CommandModule, words?: string[]): void {
  const names = Object.keys(summaries);
  if (words === undefined || names.some((name) => words.includes(name))) load()(program);
  else for (const name of names) program.command(name);
  for (const command of program.commands) command.summary(summaries[command.name()] ?? command.summary());
}

/** Commander quotes a value that it refuses, which may be a URL with a password. */
function printUsageError(text: string): void {
  notify(
    text
      .replace(/:\/\/\S*@/g, '://')
      .trimEnd()
      .split('\n'),
  );
}
