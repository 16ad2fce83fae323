import type { Command, Option } from 'commander';
import type { Broker } from '../../../broker/broker';
import { warnOfBrokenPairs } from '../../../broker/gate/broken-pairs';
import type { Deployment } from '../../../broker/registry/interface';
import { applicationOption, example, requiredOption, singleOption } from '../../flags/options';
import type { BrokerOptions } from '../access';
import { outputOption, printAnswer, type OutputOptions } from '../answer';
import { addBrokerOptions, withBroker } from '../location';
import { versionOf, versionOptions, type VersionFlags } from './version-flags';

interface PlacementOptions extends BrokerOptions, OutputOptions, VersionFlags {
  environment: string;
  applicationInstance?: string;
}

interface PlacementCommand {
  name: string;
  description: string;
  options: Option[];
  /** Resolves to what was recorded. */
  record: (options: PlacementOptions) => Promise<Deployment & { warnings?: string[] }>;
  outcome: string;
}

export function addPlacementCommands(program: Command): void {
  const instanceOption = (): Option =>
    singleOption('--application-instance <name>', 'which instance, where an environment has several');

  addPlacementCommand(program, {
    name: 'record-deployment',
    description: 'Record that a version was deployed, in place of the one before it.',
    options: [...versionOptions(), instanceOption()],
    record: ofOneVersion((broker, deployment) => broker.recordDeployment(deployment), warnOfBrokenPairs),
    outcome: 'is deployed to',
  });
  addPlacementCommand(program, {
    name: 'record-undeployment',
    description: 'Record that an application was removed, with nothing in its place.',
    options: [instanceOption()],
    record: (given) => withBroker(given, { create: false }, (broker) => broker.recordUndeployment(placeOf(given))),
    outcome: 'is no longer deployed to',
  });
  addPlacementCommand(program, {
    name: 'record-release',
    description: 'Record that a version was released, beside the earlier ones that are still supported.',
    options: [...versionOptions()],
    record: ofOneVersion((broker, release) => broker.recordRelease(release), warnOfBrokenPairs),
    outcome: 'is released to',
  });
  addPlacementCommand(program, {
    name: 'record-support-ended',
    description: 'Record that a released version is no longer supported.',
    options: [...versionOptions()],
    record: ofOneVersion((broker, release) => broker.recordSupportEnded(release)),
    outcome: 'is no longer supported in',
  });
}

function addPlacementCommand(
  program: Command,
  { name, description, options, record, outcome }: PlacementCommand,
): void {
  const command = program.command(name).description(description).addOption(applicationOption());
  for (const option of options) command.addOption(option);
  const versionFlag = options.some((option) => option.name() === 'version') ? ' --version 4f2a9c1' : '';
  command
    .addOption(requiredOption('--environment <name>', 'the environment'))
    .addOption(outputOption())
    .addHelpText('after', example(`${name} --app storefront${versionFlag} --environment production`));

  addBrokerOptions(command).action(async (given: PlacementOptions) => {
    const { application, version, environment, instance, warnings = [] } = await record(given);
    const where = instance === undefined ? environment : `${environment} (${instance})`;
    printAnswer(given, { application, version, environment, instance, ...(warnings.length > 0 && { warnings }) }, [
      `Recorded: ${application} ${version} ${outcome} ${where}.`,
      ...warnings.map((warning) => `Warning: ${warning}`),
    ]);
  });
}

function ofOneVersion(
  record: (broker: Broker, placement: Deployment) => Promise<void>,
  warn?: typeof warnOfBrokenPairs,
): PlacementCommand['record'] {
  return async (given) => {
    const placement = { ...placeOf(given), version: (await versionOf(given)).version };
    return withBroker(given, { create: false }, async (broker) => {
      await record(broker, placement);
      return { ...placement, warnings: await warn?.(broker, placement) };
    });
  };
}

function placeOf({ app, environment, applicationInstance }: PlacementOptions): Omit<Deployment, 'version'> {
  return { application: app, environment, instance: applicationInstance };
}
