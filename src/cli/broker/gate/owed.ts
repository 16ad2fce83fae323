import type { Command } from 'commander';
import type { OwedVerification } from '../../../broker/gate/owed-verifications';
import { verifyCommand } from '../../../broker/gate/wording/reasons';
import { tableLines } from '../../../support/table';
import { plural } from '../../../support/text';
import { outputOption, printAnswer, type OutputOptions } from '../../answer';
import { example, requiredOption } from '../../flags/options';
import type { BrokerOptions } from '../access';
import { addBrokerOptions, brokerFlagsOf, withBroker } from '../which-broker';

interface OwedOptions extends BrokerOptions, OutputOptions {
  provider: string;
  allBranches?: boolean;
}

export function addOwedCommand(program: Command): void {
  const command = program
    .command('list-owed-verifications')
    .description("List the pacts that a provider's main branch and live versions have no result for.")
    .addOption(requiredOption('--provider <name>', 'the provider'))
    .option('--all-branches', "take the head of every consumer branch, not only of each consumer's main branch")
    .addOption(outputOption(['table', 'json']))
    .addHelpText('after', example('list-owed-verifications --provider shop'));
  addBrokerOptions(command).action(listOwed);
}

async function listOwed(options: OwedOptions): Promise<void> {
  const { provider, allBranches = false } = options;
  const { findOwedVerifications } = await import('../../../broker/gate/owed-verifications');
  const found = await withBroker(options, { create: false }, (broker) =>
    findOwedVerifications(broker, provider, { allBranches }),
  );
  const owed = found.map((each) => ({ ...each, command: verifyCommand(each, brokerFlagsOf(options)) }));
  const lines =
    owed.length === 0
      ? [`No main-branch head or live version of ${provider} owes a verification.`]
      : [
          ...tableLines([['PROVIDER', 'CONSUMER'], ...owed.map(cellsOf)]),
          `${provider} owes ${plural(owed.length, 'verification')}. For each, start that version and run:`,
          ...owed.map(({ command }) => `  ${command}`),
        ];
  printAnswer(options, { provider, owed }, lines);
}

function cellsOf(owed: OwedVerification): string[] {
  const cell = (name: string, version: string | undefined, roles: string[]): string =>
    `${[name, version ?? []].flat().join(' ')} (${roles.join(', ') || 'branch head'})`;
  const providerRoles = [...(owed.isProviderMainHead ? ['main branch'] : []), ...owed.providerEnvironments];
  return [
    cell(owed.provider, owed.providerVersion, providerRoles),
    cell(owed.consumer, owed.consumerVersion, owed.consumerEnvironments),
  ];
}
