import type { Command } from 'commander';
import { tableLines } from '../../../report/table';
import { outputOption, printAnswer, type OutputOptions } from '../answer';
import { addBrokerOptions, withBroker, type BrokerOptions } from '../location';
import { example, requiredOption, singleOption } from '../../options';

interface CreateOptions extends BrokerOptions, OutputOptions {
  name: string;
  displayName?: string;
  production?: boolean;
  contactName?: string;
  contactEmailAddress?: string;
}

export function addEnvironmentCommands(program: Command): void {
  const create = program
    .command('create-environment')
    .description('Add an environment. "test" and "production" exist from the start.')
    .addOption(requiredOption('--name <name>', 'its name in commands, without spaces'))
    .addOption(singleOption('--display-name <name>', 'its name for people'))
    .option('--production', 'mark it as production, which changes no verdict')
    .addOption(singleOption('--contact-name <name>', 'who looks after it'))
    .addOption(singleOption('--contact-email-address <address>', 'how to reach them'))
    .addOption(outputOption(['text', 'json', 'id']))
    .addHelpText('after', example('create-environment --name staging'));
  addBrokerOptions(create).action(createEnvironment);

  const list = program
    .command('list-environments')
    .description('List the environments.')
    .addOption(outputOption())
    .addHelpText('after', example('list-environments --output json'));
  addBrokerOptions(list).action(listEnvironments);
}

async function createEnvironment(options: CreateOptions): Promise<void> {
  const { name, displayName, production, contactName, contactEmailAddress } = options;
  const hasContact = contactName !== undefined || contactEmailAddress !== undefined;
  const contacts = hasContact ? [{ name: contactName, emailAddress: contactEmailAddress }] : [];
  const created = await withBroker(options, { create: true }, (broker) =>
    broker.createEnvironment({ name, displayName, production, contacts }),
  );
  printAnswer(options, created, [options.output === 'id' ? created.uuid : `Created the environment ${name}.`]);
}

async function listEnvironments(options: BrokerOptions & OutputOptions): Promise<void> {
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
