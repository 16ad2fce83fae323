import type { Command } from 'commander';
import { shownDatabase } from '../../broker/database/address';
import type { RowCounts } from '../../broker/maintenance/export';
import { plural } from '../../support/text';
import { example, givenValue } from '../flags/options';
import { notify, print } from '../output';
import { chosenDatabase, sayServerIsNotAsked, serverDatabaseOption, type DatabaseFlag } from './database-option';

export function addBackupCommands(program: Command): void {
  program
    .command('export')
    .description("Write all of a broker's database to a file, as a backup or to move it. A server may go on running.")
    .argument('<file>', 'the file to write; an earlier export there is replaced', givenValue)
    .addOption(serverDatabaseOption())
    .addHelpText('after', example('export broker-backup.jsonl --database .handfast/broker.db'))
    .action(exportTo);

  program
    .command('restore')
    .description('Fill an empty database from an export, completely or not at all.')
    .argument('<file>', 'a file that "handfast export" wrote', givenValue)
    .addOption(serverDatabaseOption())
    .addHelpText('after', example('restore broker-backup.jsonl --database postgres://handfast@db.internal/handfast'))
    .action(restoreFrom);
}

async function exportTo(file: string, flag: DatabaseFlag): Promise<void> {
  sayServerIsNotAsked(flag);
  const database = chosenDatabase(flag);
  const { exportDatabase } = await import('../../broker/maintenance/export');
  const counts = await exportDatabase(database, file);
  print(`Exported ${summaryOf(counts)} from ${shownDatabase(database)} to ${file}.`);
  if (counts.webhooks) notify('The file holds the secrets of webhooks. Keep it private.');
}

async function restoreFrom(file: string, flag: DatabaseFlag): Promise<void> {
  sayServerIsNotAsked(flag);
  const database = chosenDatabase(flag);
  const { restoreDatabase } = await import('../../broker/maintenance/restore');
  print(`Restored ${summaryOf(await restoreDatabase(database, file))} from ${file} to ${shownDatabase(database)}.`);
}

function summaryOf({ applications = 0, versions = 0, publications = 0, results = 0 }: RowCounts): string {
  const first = [plural(applications, 'application'), plural(versions, 'version'), plural(publications, 'pact')];
  return `${first.join(', ')} and ${plural(results, 'result')}`;
}
