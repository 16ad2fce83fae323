import type { Command } from 'commander';
import { outputOption, printAnswer, type OutputOptions } from '../answer';
import { addBrokerOptions, withBroker, type BrokerOptions } from '../location';
import { applicationOption, example, singleOption, tagsOption, versionOption } from '../../options';

interface VersionOptions extends BrokerOptions, OutputOptions {
  pacticipant: string;
  version: string;
  branch?: string;
  tag?: string[];
}

export function addVersionCommand(program: Command): void {
  const command = program
    .command('create-or-update-version')
    .description('Make a version known to the broker, or add a branch or tags to it.')
    .addOption(applicationOption())
    .addOption(versionOption())
    .addOption(singleOption('--branch <branch>', 'a branch to add it to'))
    .addOption(tagsOption())
    .addOption(outputOption(['text', 'json']))
    .addHelpText('after', example('create-or-update-version --pacticipant shop --version 4f2a9c1 --branch main'));

  addBrokerOptions(command).action(async (options: VersionOptions) => {
    const { pacticipant: application, version, branch, tag: tags } = options;
    const details = { application, version, branch, tags };
    await withBroker(options, { create: true }, (broker) => broker.saveVersion(details));
    const onBranch = branch === undefined ? '' : ` on the branch ${branch}`;
    const tagged = tags === undefined ? '' : `, tagged ${tags.join(', ')}`;
    printAnswer(options, details, [`Saved ${application} ${version}${onBranch}${tagged}.`]);
  });
}
