import type { Command } from 'commander';
import { tableLines } from '../../../support/table';
import { outputOption, printAnswer, type OutputOptions } from '../../answer';
import { example } from '../../flags/options';
import type { BrokerOptions } from '../access';
import { addBrokerOptions, withBroker } from '../which-broker';

export function addLatestPactsCommand(program: Command): void {
  const command = program
    .command('list-latest-pact-versions')
    .description('List the latest pact of each consumer and provider.')
    .addOption(outputOption(['table', 'json']))
    .addHelpText('after', example('list-latest-pact-versions --output json'));
  addBrokerOptions(command).action(async (options: BrokerOptions & OutputOptions) => {
    const pacts = await withBroker(options, { create: false }, (broker) => broker.listLatestPacts());
    const rows = pacts.map((pact) => [pact.consumer, pact.consumerVersion, pact.provider, pact.publishedAt]);
    const table = tableLines([['CONSUMER', 'VERSION', 'PROVIDER', 'PUBLISHED'], ...rows]);
    printAnswer(options, { pacts }, pacts.length === 0 ? ['The broker has no pacts.'] : table);
  });
}
