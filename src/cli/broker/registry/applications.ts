import type { Command, Option } from 'commander';
import type { ApplicationChanges } from '../../../broker/registry/interface';
import { tableLines } from '../../../support/table';
import { fieldLines, outputOption, printAnswer, type OutputOptions } from '../../answer';
import { example, requiredOption, singleOption } from '../../flags/options';
import type { BrokerOptions } from '../access';
import { addBrokerOptions, withBroker } from '../which-broker';

type Options = BrokerOptions & OutputOptions;

export function addApplicationCommands(program: Command): void {
  const nameOption = (): Option => requiredOption('--name <name>', 'the application');

  const save = program
    .command('create-or-update-pacticipant')
    .description('Make an application known to the broker, or change it. What is not given stays as it is.')
    .addOption(nameOption())
    .addOption(singleOption('--display-name <name>', 'its name for people'))
    .addOption(singleOption('--main-branch <branch>', 'the branch that can-i-merge and verifiers take as its main one'))
    .addOption(singleOption('--repository-url <url>', 'where its code is'))
    .addOption(outputOption(['text', 'json']))
    .addHelpText('after', example('create-or-update-pacticipant --name shop --main-branch trunk'));
  addBrokerOptions(save).action(saveApplication);

  const describe = program
    .command('describe-pacticipant')
    .description('Show an application.')
    .addOption(nameOption())
    .addOption(outputOption(['text', 'json', 'table']))
    .addHelpText('after', example('describe-pacticipant --name shop'));
  addBrokerOptions(describe).action(describeApplication);

  const list = program
    .command('list-pacticipants')
    .description('List the applications.')
    .addOption(outputOption(['table', 'json']))
    .addHelpText('after', example('list-pacticipants --output json'));
  addBrokerOptions(list).action(listApplications);
}

async function saveApplication(options: Options & ApplicationChanges): Promise<void> {
  const { name, displayName, mainBranch, repositoryUrl } = options;
  const { application, isNew } = await withBroker(options, { create: true }, (broker) =>
    broker.saveApplication({ name, displayName, mainBranch, repositoryUrl }),
  );
  printAnswer(options, application, [`${isNew ? 'Created' : 'Updated'} the application ${name}.`]);
}

async function describeApplication(options: Options & { name: string }): Promise<void> {
  const found = await withBroker(options, { create: false }, (broker) => broker.describeApplication(options.name));
  const lines = fieldLines({
    Name: found.name,
    'Display name': found.displayName,
    'Main branch': found.mainBranch,
    Repository: found.repositoryUrl,
    Labels: found.labels,
    Created: found.createdAt,
    Updated: found.updatedAt,
  });
  printAnswer(options, found, lines);
}

async function listApplications(options: Options): Promise<void> {
  const pacticipants = await withBroker(options, { create: false }, (broker) => broker.listApplications());
  const rows = pacticipants.map(({ name, displayName, mainBranch = '' }) => [name, displayName, mainBranch]);
  printAnswer(options, { pacticipants }, tableLines([['NAME', 'DISPLAY NAME', 'MAIN BRANCH'], ...rows]));
}
