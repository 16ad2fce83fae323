import type { Command, Option } from 'commander';
import type { Broker } from '../../../broker/broker';
import { warnOfBrokenPairs } from '../../../broker/gate/broken-pairs';
import type { Deployment } from '../../../broker/registry/interface';
import { outputOption, printAnswer, type OutputOptions } from '../../answer';
import { example, requiredOption, singleOption } from '../../flags/options';
import { applicationOption } from '../../flags/shared-options';
import type { BrokerOptions } from '../access';
import { versionOf, versionOptions, type VersionFlags } from '../version-flags';
import { addBrokerOptions, withBroker } from '../which-broker';

interface DeploymentOptions extends BrokerOptions, OutputOptions, VersionFlags {
  environment: string;
  applicationInstance?: string;
}

interface DeploymentCommand {
  name: string;
  description: string;
  options: Option[];
  /** Resolves to what was recorded. */
  record: (options: DeploymentOptions) => Promise<Deployment & { warnings?: string[] }>;
  outcome: string;
}

export function addDeploymentCommands(program: Command): void {
  const instanceOption = (): Option =>
    singleOption('--application-instance <name>', 'which instance, where an environment has several');

  addDeploymentCommand(program, {
    name: 'record-deployment',
    description: 'Record that a version was deployed, in place of the one before it.',
    options: [...versionOptions(), instanceOption()],
    record: ofOneVersion((broker, deployment) => broker.recordDeployment(deployment), warnOfBrokenPairs),
    outcome: 'is deployed to',
  });
  addDeploymentCommand(program, {
    name: 'record-undeployment',
    description: 'Record that an application was removed, with nothing in its place.',
    options: [instanceOption()],
    record: (given) => withBroker(given, { create: false }, (broker) => broker.recordUndeployment(targetOf(given))),
    outcome: 'is no longer deployed to',
  });
  addDeploymentCommand(program, {
    name: 'record-release',
    description: 'Record that a version was released, beside the earlier ones that are still supported.',
    options: [...versionOptions()],
    record: ofOneVersion((broker, release) => broker.recordRelease(release), warnOfBrokenPairs),
    outcome: 'is released to',
  });
  addDeploymentCommand(program, {
    name: 'record-support-ended',
    description: 'Record that a released version is no longer supported.',
    options: [...versionOptions()],
    record: ofOneVersion((broker, release) => broker.recordSupportEnded(release)),
    outcome: 'is no longer supported in',
  });
}

function addDeploymentCommand(
  program: Command,
  { name, description, options, record, outcome }: DeploymentCommand,
): void {
  const command = program.command(name).description(description).addOption(applicationOption());
  for (const option of options) command.addOption(option);
  const versionFlag = options.some((option) => option.name() === 'version') ? ' --version 4f2a9c1' : '';
  command
    .addOption(requiredOption('--environment <name>', 'the environment'))
    .addOption(outputOption())
    .addHelpText('after', example(`${name} --app storefront${versionFlag} --environment production`));

  addBrokerOptions(command).action(async (given: DeploymentOptions) => {
    const { application, version, environment, instance, warnings = [] } = await record(given);
    const where = instance === undefined ? environment : `${environment} (${instance})`;
    printAnswer(given, { application, version, environment, instance, ...(warnings.length > 0 && { warnings }) }, [
      `Recorded: ${application} ${version} ${outcome} ${where}.`,
      ...warnings.map((warning) => `Warning: ${warning}`),
    ]);
  });
}

function ofOneVersion(
  record: (broker: Broker, deployment: Deployment) => Promise<void>,
  warn?: typeof warnOfBrokenPairs,
): DeploymentCommand['record'] {
  return async (given) => {
    const deployment = { ...targetOf(given), version: (await versionOf(given)).version };
    return withBroker(given, { create: false }, async (broker) => {
      await record(broker, deployment);
      return { ...deployment, warnings: await warn?.(broker, deployment) };
    });
  };
}

function targetOf({ app, environment, applicationInstance }: DeploymentOptions): Omit<Deployment, 'version'> {
  return { application: app, environment, instance: applicationInstance };
}
