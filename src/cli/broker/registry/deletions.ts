import { Option, type Command } from 'commander';
import type { Broker } from '../../../broker/broker';
import type { DeletionTarget } from '../../../broker/registry/interface';
import { nameOfTarget } from '../../../broker/registry/refusals';
import { HandfastError } from '../../../support/errors';
import { example, requiredOption } from '../../flags/options';
import { applicationOption, versionOption } from '../../flags/shared-options';
import { print } from '../../output';
import type { BrokerOptions } from '../access';
import { versionOf, versionOptions, type VersionFlags } from '../version-flags';
import { addBrokerOptions, withBroker } from '../which-broker';

interface BranchOptions extends BrokerOptions {
  app: string;
  branch: string;
  errorWhenNotFound?: string;
}

const TARGETS: [name: string, description: string, takes: string[], example: string][] = [
  [
    'delete-pacticipant',
    'Delete an application, with its versions, its results and all pacts that it is part of.',
    [],
    '--app kiosk',
  ],
  ['delete-version', 'Delete a version, with its pacts and results.', ['version'], '--app web --version 4f2a9c1'],
  [
    'delete-pact',
    "Delete one version's pact. The gate then cannot say yes until it is published again, or dropped.",
    ['version', 'provider'],
    '--app web --version 4f2a9c1 --provider shop',
  ],
  [
    'delete-integration',
    'Delete all pacts and results between a consumer and a provider.',
    ['provider'],
    '--app web --provider shop',
  ],
];

export function addDeletionCommands(program: Command): void {
  const tag = program.command('delete-version-tag').addOption(applicationOption());
  for (const option of versionOptions()) tag.addOption(option);
  tag
    .description('Take a tag off a version.')
    .addOption(requiredOption('-t, --tag <tag>', 'the tag'))
    .addHelpText('after', example('delete-version-tag --app shop --version 4f2a9c1 --tag stable'));
  addBrokerOptions(tag).action(deleteTag);

  const branch = program
    .command('delete-branch')
    .description('Forget a branch other than the main one. Its versions, pacts and results stay.')
    .addOption(applicationOption())
    .addOption(requiredOption('--branch <branch>', 'the branch'))
    .addOption(
      new Option('--error-when-not-found [boolean]', 'fail if there is no such branch')
        .choices(['true', 'false'])
        .preset('true'),
    )
    .addHelpText('after', example('delete-branch --app shop --branch feature/search'));
  addBrokerOptions(branch).action(deleteBranch);

  for (const [name, description, takes, flags] of TARGETS) {
    const command = program.command(name).description(description).addOption(applicationOption());
    if (takes.includes('version')) command.addOption(versionOption());
    if (takes.includes('provider')) command.addOption(requiredOption('--provider <name>', 'its provider'));
    command.option('--force', 'also if it is deployed or released').addHelpText('after', example(`${name} ${flags}`));
    addBrokerOptions(command).action(deleteTarget);
  }
}

async function deleteTag(options: BrokerOptions & VersionFlags & { tag: string }): Promise<void> {
  const { app: application, tag } = options;
  const { version } = await versionOf(options);
  await remove(options, ['unknown-tag'], `the tag ${tag} of ${application} ${version}`, (broker) =>
    broker.deleteTag({ application, version, tag }),
  );
}

async function deleteBranch(options: BranchOptions): Promise<void> {
  const { app: application, branch } = options;
  const harmless = options.errorWhenNotFound === 'true' ? [] : ['unknown-branch', 'unknown-application'];
  await remove(options, harmless, `the branch ${branch} of ${application}`, (broker) =>
    broker.deleteBranch({ application, branch }),
  );
}

async function deleteTarget(
  options: BrokerOptions & Omit<DeletionTarget, 'application'> & { app: string; force?: boolean },
): Promise<void> {
  const { app: application, version, provider, force } = options;
  const target = { application, version, provider };
  await remove(options, [], nameOfTarget(target), (broker) => broker.delete(target, { force }));
}

/** Clean-up jobs run more than once, so the refusals with a `harmless` code are no failure. */
async function remove(
  options: BrokerOptions,
  harmless: string[],
  what: string,
  deleteIt: (broker: Broker) => Promise<void>,
): Promise<void> {
  try {
    await withBroker(options, { create: false }, deleteIt);
    print(`Deleted ${what}.`);
  } catch (error) {
    if (!(error instanceof HandfastError && harmless.includes(error.code))) throw error;
    print(`Nothing to delete: ${error.message}`);
  }
}
