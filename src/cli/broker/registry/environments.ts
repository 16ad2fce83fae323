import type { Command, Option } from 'commander';
import type { EnvironmentChanges } from '../../../broker/registry/interface';
import { tableLines } from '../../../support/table';
import { fieldLines, outputOption, printAnswer, type OutputOptions } from '../../answer';
import { example, requiredOption, singleOption } from '../../flags/options';
import type { BrokerOptions } from '../access';
import { addBrokerOptions, withBroker } from '../which-broker';

interface FieldOptions {
  name?: string;
  displayName?: string;
  production?: boolean;
  contactName?: string;
  contactEmailAddress?: string;
}

type Options = BrokerOptions & OutputOptions;
type OneEnvironment = Options & { uuid: string };

const UUID = '16926ef3-590f-4e3f-838e-719717aa88c9';

export function addEnvironmentCommands(program: Command): void {
  const uuidOption = (): Option => requiredOption('--uuid <uuid>', 'the environment, as list-environments shows it');

  const create = program
    .command('create-environment')
    .description('Add an environment. "test" and "production" exist from the start.')
    .addOption(requiredOption('--name <name>', 'its name in commands, without spaces'))
    .addHelpText('after', example('create-environment --name staging'));
  addBrokerOptions(addFieldOptions(create)).action(createEnvironment);

  const update = program
    .command('update-environment')
    .description('Change an environment. What is not given stays as it is.')
    .addOption(uuidOption())
    .addOption(singleOption('--name <name>', 'a new name, while nothing is deployed or released there'))
    .addHelpText('after', example(`update-environment --uuid ${UUID} --contact-name Operations`));
  addFieldOptions(update).option('--no-production', 'mark it as not production');
  addBrokerOptions(update).action(updateEnvironment);

  const describe = program
    .command('describe-environment')
    .description('Show an environment.')
    .addOption(uuidOption())
    .addOption(outputOption(['text', 'json']))
    .addHelpText('after', example(`describe-environment --uuid ${UUID}`));
  addBrokerOptions(describe).action(describeEnvironment);

  const remove = program
    .command('delete-environment')
    .description('Delete an environment in which nothing is deployed or released.')
    .addOption(uuidOption())
    .addOption(outputOption(['text', 'json']))
    .addHelpText('after', example(`delete-environment --uuid ${UUID}`));
  addBrokerOptions(remove).action(deleteEnvironment);

  const list = program
    .command('list-environments')
    .description('List the environments.')
    .addOption(outputOption())
    .addHelpText('after', example('list-environments --output json'));
  addBrokerOptions(list).action(listEnvironments);
}

function addFieldOptions(command: Command): Command {
  return command
    .addOption(singleOption('--display-name <name>', 'its name for people'))
    .option('--production', 'mark it as production, which changes no verdict')
    .addOption(singleOption('--contact-name <name>', 'who looks after it'))
    .addOption(singleOption('--contact-email-address <address>', 'how to reach them'))
    .addOption(outputOption(['text', 'json', 'id']));
}

function changesOf(options: FieldOptions): EnvironmentChanges {
  const { name, displayName, production, contactName, contactEmailAddress } = options;
  const hasContact = contactName !== undefined || contactEmailAddress !== undefined;
  const contacts = hasContact ? [{ name: contactName, emailAddress: contactEmailAddress }] : undefined;
  return { name, displayName, production, contacts };
}

async function createEnvironment(options: Options & FieldOptions & { name: string }): Promise<void> {
  const { name } = options;
  const created = await withBroker(options, { create: true }, (broker) =>
    broker.createEnvironment({ ...changesOf(options), name }),
  );
  printAnswer(options, created, [options.output === 'id' ? created.uuid : `Created the environment ${name}.`]);
}

async function updateEnvironment(options: OneEnvironment & FieldOptions): Promise<void> {
  const updated = await withBroker(options, { create: false }, (broker) =>
    broker.updateEnvironment(options.uuid, changesOf(options)),
  );
  printAnswer(options, updated, [options.output === 'id' ? updated.uuid : `Updated the environment ${updated.name}.`]);
}

async function describeEnvironment(options: OneEnvironment): Promise<void> {
  const found = await withBroker(options, { create: false }, (broker) => broker.describeEnvironment(options.uuid));
  const lines = fieldLines({
    Name: found.name,
    'Display name': found.displayName,
    Production: found.production ? 'yes' : 'no',
    Contacts: found.contacts.map(({ name = '', emailAddress }) =>
      emailAddress === undefined ? name : `${name} <${emailAddress}>`.trim(),
    ),
    UUID: found.uuid,
    Created: found.createdAt,
  });
  printAnswer(options, found, lines);
}

async function deleteEnvironment(options: OneEnvironment): Promise<void> {
  const deleted = await withBroker(options, { create: false }, (broker) => broker.deleteEnvironment(options.uuid));
  printAnswer(options, deleted, [`Deleted the environment ${deleted.name}.`]);
}

async function listEnvironments(options: Options): Promise<void> {
  const environments = await withBroker(options, { create: false }, (broker) => broker.listEnvironments());
  const rows = environments.map(({ name, displayName, production, uuid }) => [
    name,
    displayName,
    production ? 'yes' : 'no',
    uuid,
  ]);
  printAnswer(
    options,
    { _embedded: { environments } },
    tableLines([['NAME', 'DISPLAY NAME', 'PRODUCTION', 'UUID'], ...rows]),
  );
}
