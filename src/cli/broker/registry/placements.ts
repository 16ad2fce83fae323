import type { Command, Option } from 'commander';
import type { Broker } from '../../../broker/broker';
import type { Deployment } from '../../../broker/parts/registry';
import { outputOption, printAnswer, type OutputOptions } from '../answer';
import { addBrokerOptions, withBroker, type BrokerOptions } from '../location';
import { applicationOption, example, requiredOption, singleOption, versionOption } from '../../options';

interface PlacementOptions extends BrokerOptions, OutputOptions {
  pacticipant: string;
  version: string;
  environment: string;
  applicationInstance?: string;
}

interface PlacementCommand {
  name: string;
  description: string;
  options: Option[];
  /** Resolves to what was recorded, where that is more than what was asked. */
  record: (broker: Broker, placement: Deployment) => Promise<Deployment | void>;
  outcome: string;
}

export function addPlacementCommands(program: Command): void {
  const instanceOption = (): Option =>
    singleOption('--application-instance <name>', 'which instance, where an environment has several');

  addPlacementCommand(program, {
    name: 'record-deployment',
    description: 'Record that a version was deployed, in place of the one before it.',
    options: [versionOption(), instanceOption()],
    record: (broker, deployment) => broker.recordDeployment(deployment),
    outcome: 'is deployed to',
  });
  addPlacementCommand(program, {
    name: 'record-undeployment',
    description: 'Record that an application was removed, with nothing in its place.',
    options: [instanceOption()],
    record: (broker, slot) => broker.recordUndeployment(slot),
    outcome: 'is no longer deployed to',
  });
  addPlacementCommand(program, {
    name: 'record-release',
    description: 'Record that a version was released, beside the earlier ones that are still supported.',
    options: [versionOption()],
    record: (broker, release) => broker.recordRelease(release),
    outcome: 'is released to',
  });
  addPlacementCommand(program, {
    name: 'record-support-ended',
    description: 'Record that a released version is no longer supported.',
    options: [versionOption()],
    record: (broker, release) => broker.recordSupportEnded(release),
    outcome: 'is no longer supported in',
  });
}

function addPlacementCommand(
  program: Command,
  { name, description, options, record, outcome }: PlacementCommand,
): void {
  const command = program.command(name).description(description).addOption(applicationOption());
  for (const option of options) command.addOption(option);
  const version = options.some((option) => option.name() === 'version') ? ' --version 4f2a9c1' : '';
  command
    .addOption(requiredOption('--environment <name>', 'the environment'))
    .addOption(outputOption())
    .addHelpText('after', example(`${name} --pacticipant storefront${version} --environment production`));

  addBrokerOptions(command).action(async (given: PlacementOptions) => {
    const { pacticipant: application, environment, applicationInstance: instance } = given;
    const asked = { application, version: given.version, environment, instance };
    const recorded = (await withBroker(given, { create: false }, (broker) => record(broker, asked))) ?? asked;
    const where = instance === undefined ? environment : `${environment} (${instance})`;
    printAnswer(given, recorded, [`Recorded: ${application} ${recorded.version} ${outcome} ${where}.`]);
  });
}
