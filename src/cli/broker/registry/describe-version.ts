import type { Command } from 'commander';
import type { VersionChoice } from '../../../broker/registry/interface';
import { invalidOption } from '../../../support/errors';
import { tableLines } from '../../../support/table';
import { fieldLines, outputOption, printAnswer, type OutputOptions } from '../../answer';
import { example, singleOption } from '../../flags/options';
import { applicationOption } from '../../flags/shared-options';
import type { BrokerOptions } from '../access';
import { versionOf, versionOptions, type VersionFlags } from '../version-flags';
import { addBrokerOptions, withBroker } from '../which-broker';

interface DescribeOptions extends BrokerOptions, OutputOptions, VersionFlags {
  latest?: string | true;
  environment?: string;
  deployed?: boolean;
  released?: boolean;
}

const STATES = { deployment: 'deployed', release: 'released' };

export function addDescribeVersionCommand(program: Command): void {
  const command = program
    .command('describe-version')
    .description("Show a version, by default the latest, or an application's versions in an environment.")
    .addOption(applicationOption());
  for (const option of versionOptions()) command.addOption(option.conflicts(['latest', 'environment']));
  command
    .addOption(
      singleOption('-l, --latest [tag]', 'the latest version, or the latest with a tag').conflicts('environment'),
    )
    .addOption(singleOption('--environment <name>', 'the versions that are deployed or released there'))
    .option('--deployed', 'with --environment: only deployments')
    .option('--released', 'with --environment: only releases')
    .addOption(outputOption(['table', 'json']))
    .addHelpText('after', example('describe-version --app shop --environment production'));
  addBrokerOptions(command).action((options: DescribeOptions) =>
    options.environment === undefined ? describeOne(options) : describeLive(options, options.environment),
  );
}

async function describeOne(options: DescribeOptions): Promise<void> {
  if (options.deployed || options.released) {
    throw invalidOption('--deployed and --released need --environment.');
  }
  const choice = await choiceOf(options);
  const found = await withBroker(options, { create: false }, (broker) => broker.describeVersion(choice));
  const { application, version, branches, tags, buildUrl, createdAt } = found;
  const named = (names: string[]): object[] => names.map((name) => ({ name }));
  printAnswer(
    options,
    // The Pact Broker's own shape, which scripts written for the official CLI read.
    { number: version, buildUrl, createdAt, _embedded: { branchVersions: named(branches), tags: named(tags) } },
    fieldLines({
      Application: application,
      Version: version,
      Branches: branches,
      Tags: tags,
      Build: buildUrl,
      Created: createdAt,
    }),
  );
}

async function choiceOf(options: DescribeOptions): Promise<VersionChoice> {
  const { app: application, version, autoDetectVersionProperties, latest } = options;
  if (version !== undefined || autoDetectVersionProperties)
    return { application, version: (await versionOf(options)).version };
  return { application, tag: latest === true ? undefined : latest };
}

async function describeLive(options: DescribeOptions, environment: string): Promise<void> {
  const { app: application, deployed = false, released = false } = options;
  const live = await withBroker(options, { create: false }, async (broker) => {
    await broker.describeApplication(application);
    return broker.listLiveVersions({ application, environment });
  });
  const versions = live.filter(({ kind }) => deployed === released || (kind === 'deployment') === deployed);
  const rows = versions.map(({ version, kind, instance = '' }) => [version, STATES[kind], instance]);
  const sought = deployed === released ? 'deployed or released' : STATES[deployed ? 'deployment' : 'release'];
  printAnswer(
    options,
    { versions },
    rows.length === 0
      ? [`No version of ${application} is ${sought} to ${environment}.`]
      : tableLines([['VERSION', 'STATE', 'INSTANCE'], ...rows]),
  );
}
