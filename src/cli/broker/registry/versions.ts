import type { Command } from 'commander';
import type { ApplicationVersion } from '../../../broker/registry/interface';
import { invalidOption } from '../../../support/errors';
import { outputOption, printAnswer, type OutputOptions } from '../../answer';
import { example, singleOption } from '../../flags/options';
import { applicationOption, tagsOption } from '../../flags/shared-options';
import type { BrokerOptions } from '../access';
import { versionOf, versionOptions, type VersionFlags } from '../version-flags';
import { addBrokerOptions, withBroker } from '../which-broker';

interface SaveOptions extends BrokerOptions, OutputOptions, VersionFlags {
  branch?: string;
  tag?: string[];
}

interface TagOptions extends Omit<SaveOptions, 'branch'> {
  autoCreateVersion?: boolean;
  tagWithGitBranch?: boolean;
}

export function addVersionCommands(program: Command): void {
  const versionCommand = (name: string): Command => {
    const command = program.command(name).addOption(applicationOption());
    for (const option of versionOptions()) command.addOption(option);
    return command;
  };

  const save = versionCommand('create-or-update-version')
    .description('Make a version known to the broker, or add a branch or tags to it.')
    .addOption(singleOption('--branch <branch>', 'a branch to add it to'))
    .addOption(tagsOption())
    .addOption(outputOption(['text', 'json']))
    .addHelpText('after', example('create-or-update-version --app shop --version 4f2a9c1 --branch main'));
  addBrokerOptions(save).action(saveVersion);

  const tag = versionCommand('create-version-tag')
    .description('Add tags to a version that the broker knows.')
    .addOption(tagsOption())
    .option('-g, --tag-with-git-branch', 'tag it with the branch that CI variables or git name')
    .option('--auto-create-version', 'create the version if need be')
    .addOption(outputOption(['text', 'json']))
    .addHelpText('after', example('create-version-tag --app shop --version 4f2a9c1 --tag stable'));
  addBrokerOptions(tag).action(tagVersion);
}

async function saveVersion(options: SaveOptions): Promise<void> {
  const { version, branch, buildUrl } = await versionOf(options);
  const { app: application, tag: tags } = options;
  const details = { application, version, branch: options.branch ?? branch, tags, buildUrl };
  await withBroker(options, { create: true }, (broker) => broker.saveVersion(details));
  printSaved(options, details);
}

async function tagVersion(options: TagOptions): Promise<void> {
  const { app: application, tag = [], autoCreateVersion: create = false } = options;
  const tags = options.tagWithGitBranch ? [...new Set([...tag, await currentBranch()])] : tag;
  if (tags.length === 0) throw invalidOption('Give --tag or --tag-with-git-branch.');
  const { version } = await versionOf(options);
  await withBroker(options, { create }, async (broker) => {
    // A misspelt version would have no pacts, and as the newest with the tag it would block nobody.
    if (!create) await broker.describeVersion({ application, version });
    await broker.saveVersion({ application, version, tags });
  });
  printSaved(options, { application, version, tags });
}

async function currentBranch(): Promise<string> {
  const { detectVersionProperties } = await import('../../flags/detect-version');
  const { branch } = detectVersionProperties();
  if (branch !== undefined) return branch;
  throw invalidOption('Neither CI variables nor git name a branch here. Give it with --tag.');
}

function printSaved(options: OutputOptions, details: ApplicationVersion): void {
  const { application, version, branch, tags } = details;
  const onBranch = branch === undefined ? '' : ` on the branch ${branch}`;
  const tagged = tags === undefined ? '' : `, tagged ${tags.join(', ')}`;
  printAnswer(options, details, [`Saved ${application} ${version}${onBranch}${tagged}.`]);
}
