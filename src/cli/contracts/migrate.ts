import { InvalidArgumentError, type Command } from 'commander';
import type { MigrateOptions } from '../../migrate/migrate';
import { example } from '../flags/options';
import { print } from '../output';

export function addMigrateCommand(program: Command): void {
  program
    .command('migrate')
    .description("Point this project's imports of pact-js and jest-pact at Handfast. Nothing else in a file changes.")
    .option('--dry-run', 'show the changes, and write nothing')
    .option('--from <major>', 'the major version of pact-js (default: the one that is installed)', toMajor)
    .addHelpText('after', example('migrate --dry-run'))
    .action(async (options: MigrateOptions) => {
      const { migrateProject } = await import('../../migrate/migrate');
      const { describeMigration } = await import('../../migrate/lines');
      print(describeMigration(migrateProject(process.cwd(), options), options.dryRun));
    });
}

function toMajor(text: string): number {
  if (!/^\d{1,3}(\.|$)/.test(text)) throw new InvalidArgumentError('Use a number, such as 15.');
  return parseInt(text);
}
