import type { Command } from 'commander';
import type { Drop } from '../../../broker/gate/interface';
import { outputOption, printAnswer, type OutputOptions } from '../../answer';
import { example, requiredOption } from '../../flags/options';
import type { BrokerOptions } from '../access';
import { addBrokerOptions, withBroker } from '../which-broker';

export function addDropProviderCommand(program: Command): void {
  const command = program
    .command('drop-provider')
    .description('Say that a consumer no longer uses a provider, so that the gate does not wait for that pact.')
    .addOption(requiredOption('--consumer <name>', 'the consumer'))
    .addOption(requiredOption('--provider <name>', 'the provider'))
    .addOption(requiredOption('--version <version>', 'the first version of the consumer that does not use it'))
    .addOption(outputOption())
    .addHelpText('after', example('drop-provider --consumer storefront --provider search --version 4f2a9c1'));
  addBrokerOptions(command).action(async (options: Drop & BrokerOptions & OutputOptions) => {
    const { consumer, provider, version } = options;
    await withBroker(options, { create: false }, (broker) => broker.dropProvider({ consumer, provider, version }));
    printAnswer(options, { consumer, provider, version }, [
      `Recorded: from ${version} on, ${consumer} does not use ${provider}.`,
    ]);
  });
}
