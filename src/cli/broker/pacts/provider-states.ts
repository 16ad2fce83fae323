import { Option, type Command } from 'commander';
import type { StateSearch } from '../../../broker/pacts/interface';
import { tableLines } from '../../../support/table';
import { outputOption, type OutputOptions } from '../../answer';
import { example, requiredOption, singleOption } from '../../flags/options';
import { print } from '../../output';
import type { BrokerOptions } from '../access';
import { addBrokerOptions, withBroker } from '../which-broker';

export function addProviderStatesCommand(program: Command): void {
  const help = example('provider-states list --provider shop --environment production');
  const command = program
    .command('provider-states')
    .description("Show the states that a provider's pacts need.")
    .addHelpText('after', help)
    .command('list')
    .description("List the states in the pacts at the heads of the consumers' main branches.")
    .addOption(requiredOption('-r, --provider <name>', 'the provider'))
    .addOption(singleOption('--branch <branch>', 'at the heads of this branch instead').conflicts('environment'))
    .addOption(singleOption('--environment <name>', 'in this environment instead'))
    .addOption(outputOption(['table', 'json']))
    .addOption(new Option('--json', 'the same as --output json').implies({ output: 'json' }))
    .addHelpText('after', help);
  addBrokerOptions(command).action(listStates);
}

async function listStates(options: StateSearch & BrokerOptions & OutputOptions): Promise<void> {
  const { provider, branch, environment } = options;
  const states = await withBroker(options, { create: false }, (broker) =>
    broker.listProviderStates({ provider, branch, environment }),
  );
  const { stringifyJson } = await import('../../../support/json');
  const rows = states.map(({ name, params, consumers }) => [
    name,
    params ? stringifyJson(params) : '',
    consumers.join(', '),
  ]);
  // Not `printAnswer`, which would round a big integer among the parameters.
  if (options.output === 'json') print(stringifyJson({ providerStates: states }, { indent: '  ' }).split('\n'));
  else if (states.length === 0) print('Those pacts need no states.');
  else print(tableLines([['STATE', 'PARAMETERS', 'CONSUMERS'], ...rows]));
}
