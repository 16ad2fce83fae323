import { Option, type Command } from 'commander';
import type { ImportReport } from '../../broker/import';
import type { VerdictComparison } from '../../broker/import/compare';
import { plural } from '../../support/text';
import { outputOption, printAnswer, type OutputOptions } from '../answer';
import { accessOf } from '../broker/access';
import { example, givenValue } from '../flags/options';
import { EXIT, notify } from '../output';
import { serverDatabaseOption, withStore, type DatabaseFlag } from './database-option';
interface ImportFlags extends DatabaseFlag, OutputOptions {
  from: string;
  fromToken?: string;
  fromUsername?: string;
  fromPassword?: string;
}

const QUIET_MS = 5000;

export function addImportBrokerCommand(program: Command): void {
  program
    .command('import-broker')
    .description(
      'Copy a Pact Broker or PactFlow into a database, and compare their verdicts. Run it again for what is new.',
    )
    .requiredOption('--from <url>', 'the broker to copy; it is only read', givenValue)
    .addOption(new Option('--from-token <token>', 'its token').env('HANDFAST_FROM_TOKEN'))
    .addOption(new Option('--from-username <name>', 'its user').env('HANDFAST_FROM_USERNAME'))
    .addOption(new Option('--from-password <password>', "that user's password").env('HANDFAST_FROM_PASSWORD'))
    .addOption(serverDatabaseOption())
    .addOption(outputOption(['text', 'json']))
    .addHelpText(
      'after',
      example('import-broker --from https://pact-broker.example.com --database .handfast/broker.db'),
    )
    .action(run);
}

async function run(flags: ImportFlags): Promise<void> {
  const { importBroker } = await import('../../broker/import/index');
  const access = accessOf({
    brokerBaseUrl: flags.from,
    brokerToken: flags.fromToken,
    brokerUsername: flags.fromUsername,
    brokerPassword: flags.fromPassword,
  });
  const report = await withStore(flags, { create: true }, (store) =>
    importBroker(store, flags.from, access, showProgress()),
  );
  printAnswer(flags, report, linesOf(report));
  if (report.comparisons.some(({ here, there }) => here && there === false)) process.exitCode = EXIT.no;
}

/** A line for each step, and one more whenever a step has run for a while. */
function showProgress(): (step: string, added: ImportReport['added']) => void {
  let last = { step: '', time: 0 };
  return (step, added) => {
    if (step === last.step && Date.now() - last.time < QUIET_MS) return;
    notify(step === last.step ? `  ${summaryOf(added)} so far` : step);
    last = { step, time: Date.now() };
  };
}

function summaryOf(added: ImportReport['added']): string {
  return Object.entries(added)
    .flatMap(([kind, count]) => (count === 0 ? [] : [plural(count, kind)]))
    .join(', ');
}

function linesOf({ added, warnings, comparisons }: ImportReport): string[] {
  const differences = comparisons.filter(({ here, there }) => here !== there);
  return [
    summaryOf(added) === '' ? 'There is nothing new.' : `Imported ${summaryOf(added)}.`,
    ...(added.webhook > 0 ? ['The webhooks are switched off. "handfast list-webhooks" shows them.'] : []),
    ...warnings.map((warning) => `Warning: ${warning}`),
    `Both brokers were asked about ${plural(comparisons.length, 'live version')}, and agree on ${comparisons.length - differences.length}.`,
    ...differences.flatMap((difference) => [
      headingOf(difference),
      ...difference.reasons.map((reason) => `  ${reason}`),
    ]),
  ];
}

function headingOf({ application, version, environment, here, there }: VerdictComparison): string {
  const word = (isYes: boolean): string => (isYes ? 'yes' : 'no');
  return `${application} ${version} in ${environment}: ${word(here)} here, ${there === undefined ? 'no answer' : word(there)} there.`;
}
