import type { Command } from 'commander';
import type { NamedVersion } from '../../broker/maintenance/queries/retention';
import { groupBy } from '../../support/lists';
import { tableLines } from '../../support/table';
import { plural } from '../../support/text';
import { outputOption, printAnswer, type OutputOptions } from '../answer';
import { example, wholeNumberOption } from '../flags/options';
import { serverDatabaseOption, withStore, type DatabaseFlag } from './database-option';

const DAY_MS = 24 * 60 * 60 * 1000;

interface CleanFlags extends DatabaseFlag, OutputOptions {
  olderThan: number;
  keepLast: number;
  includeTagged?: boolean;
  dryRun?: boolean;
}

const KEPT = `
Always kept: what is deployed or released, each branch's head, the newest version with each tag, the newest pact between
two applications, and the versions whose passes keep those pacts from turning pending.`;

export function addCleanCommand(program: Command): void {
  program
    .command('clean')
    .description('Remove old versions, with their pacts and results. A server may go on running.')
    .addOption(wholeNumberOption('--older-than <days>', 'the age from which a version may go', [0, 36_500]).default(90))
    .addOption(
      wholeNumberOption('--keep-last <count>', 'newest versions of each application that stay', [1, 100_000]).default(
        10,
      ),
    )
    .option('--include-tagged', 'remove versions with tags too; not for teams whose tags say what is deployed')
    .option('--dry-run', 'only show what would be removed')
    .addOption(outputOption(['table', 'json']))
    .addOption(serverDatabaseOption())
    .addHelpText('after', KEPT)
    .addHelpText('after', example('clean --older-than 180 --dry-run'))
    .action(clean);
}

async function clean(flags: CleanFlags): Promise<void> {
  const { olderThan, keepLast, includeTagged = false, dryRun = false } = flags;
  const { applyCleanPlan, planClean } = await import('../../broker/maintenance/clean');
  const since = new Date(Date.now() - olderThan * DAY_MS).toISOString();
  const removed = await withStore(flags, { create: false }, async (store) => {
    const plan = await planClean(store, { since, keepLast, includeTagged });
    return dryRun ? plan.versions : applyCleanPlan(store, plan);
  });
  const versions = removed.map(({ application, version }) => ({ application, version }));
  printAnswer(flags, { dryRun, versions }, await describe(removed, dryRun));
}

async function describe(versions: NamedVersion[], dryRun: boolean): Promise<string[]> {
  const { compareText } = await import('../../support/json');
  if (versions.length === 0) return ['There is nothing to remove.'];
  const rows = [...groupBy(versions, ({ application }) => application)]
    .sort(([a], [b]) => compareText(a, b))
    .map(([application, its]) => [application, String(its.length), its[0].version, its.at(-1)?.version ?? '']);
  const count = plural(versions.length, 'version');
  return [
    ...tableLines([['APPLICATION', 'VERSIONS', 'OLDEST', 'NEWEST'], ...rows]),
    '',
    dryRun ? `Would remove ${count}. Nothing was changed. --output json lists each.` : `Removed ${count}.`,
  ];
}
