import { Argument, type Command } from 'commander';
import type { Names, Role } from '../../init/init';
import { example, singleOption } from '../flags/options';
import { print } from '../output';

export function addInitCommand(program: Command): void {
  program
    .command('init')
    .description(
      "Add a first contract test or provider verification, for this project's test runner. Nothing is overwritten.",
    )
    .addArgument(new Argument('[role]', 'what this project is').choices(['consumer', 'provider']).default('consumer'))
    .addOption(
      singleOption('--consumer <name>', 'the application that sends the requests (a consumer: as in package.json)'),
    )
    .addOption(singleOption('--provider <name>', 'the application that answers them (a provider: as in package.json)'))
    .addHelpText('after', example('init consumer --provider shop'))
    .action(async (role: Role, names: Names) => {
      const { initProject } = await import('../../init/init');
      print(initProject(process.cwd(), role, names));
    });
}
