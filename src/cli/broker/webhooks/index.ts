import type { Command, Option } from 'commander';
import type { ApplicationFilter } from '../../../broker/webhooks/interface';
import { tableLines } from '../../../support/table';
import { outputOption, printAnswer, type OutputOptions } from '../../answer';
import { example, requiredOption } from '../../flags/options';
import { EXIT, notify, print } from '../../output';
import type { BrokerOptions } from '../access';
import { addBrokerOptions, withBroker } from '../which-broker';
import { addDefinitionOptions, toWebhook, type DefinitionOptions } from './definition-flags';

type CommonOptions = BrokerOptions & OutputOptions;
type UuidOptions = CommonOptions & { uuid: string };

const UUID = '2f1c0e0a-6b0e-4c57-9d53-0c8f6f1b7a11';
const DEFINITION =
  `https://ci.example.com/builds --provider shop --contract-requiring-verification-published \\\n` +
  `    --data '{"pact":"\${pactbroker.pactUrl}","commit":"\${pactbroker.providerVersionNumber}"}'`;

const uuidOption = (): Option => requiredOption('--uuid <uuid>', 'which webhook');

export function addWebhookCommands(program: Command): void {
  const command = (name: string, description: string, flags: string): Command =>
    program
      .command(name)
      .description(description)
      .addHelpText('after', example(`${name} ${flags}`.trimEnd()));
  const onBroker = (started: Command): Command => addBrokerOptions(started.addOption(outputOption()));

  const create = command('create-webhook', 'Have the broker send a request when something is published.', DEFINITION);
  onBroker(addDefinitionOptions(create)).action(saveWebhook);

  const put = command('create-or-update-webhook', 'Create or replace a webhook.', `--uuid ${UUID} ${DEFINITION}`);
  onBroker(addDefinitionOptions(put.addOption(uuidOption()))).action(saveWebhook);

  const test = command('test-webhook', 'Send a webhook now. Exits 1 if that fails.', `--uuid ${UUID}`);
  onBroker(test.addOption(uuidOption())).action(testWebhook);

  const remove = command('delete-webhook', 'Delete a webhook and its waiting deliveries.', `--uuid ${UUID}`);
  onBroker(remove.addOption(uuidOption())).action(deleteWebhook);

  onBroker(command('list-webhooks', 'List the webhooks.', '--output json')).action(listWebhooks);
  command('generate-uuid', 'Print a uuid for create-or-update-webhook.', '').action(() => print(crypto.randomUUID()));
}

async function saveWebhook(url: string | undefined, options: CommonOptions & DefinitionOptions): Promise<void> {
  const definition = await toWebhook(url, options);
  const { warnings, ...webhook } = await withBroker(options, { create: true }, (broker) =>
    broker.saveWebhook(definition),
  );
  notify(warnings);
  printAnswer(options, webhook, [`Saved the webhook ${webhook.uuid}.`]);
}

async function testWebhook(options: UuidOptions): Promise<void> {
  const delivery = await withBroker(options, { create: false }, (broker) => broker.testWebhook(options.uuid));
  printAnswer(options, delivery, [`${delivery.success ? 'Delivered' : 'Not delivered'}. ${delivery.outcome}`]);
  if (!delivery.success) process.exitCode = EXIT.no;
}

async function deleteWebhook(options: UuidOptions): Promise<void> {
  const { uuid } = options;
  const deleted = await withBroker(options, { create: false }, (broker) => broker.deleteWebhook(uuid));
  printAnswer(options, { uuid, deleted }, [
    deleted ? `Deleted the webhook ${uuid}.` : `The broker has no webhook ${uuid}, so nothing was deleted.`,
  ]);
}

async function listWebhooks(options: CommonOptions): Promise<void> {
  const webhooks = await withBroker(options, { create: false }, (broker) => broker.listWebhooks());
  const rows = webhooks.map(({ uuid, consumer, provider, enabled, events, request, description = '' }) => [
    uuid,
    shownParty(consumer),
    shownParty(provider),
    enabled ? events.join(', ') : '(disabled)',
    `${request.method} ${request.url}`,
    description,
  ]);
  const table = tableLines([['UUID', 'CONSUMER', 'PROVIDER', 'EVENTS', 'REQUEST', 'DESCRIPTION'], ...rows]);
  printAnswer(options, { webhooks }, rows.length === 0 ? ['The broker has no webhooks.'] : table);
}

function shownParty({ name, label }: ApplicationFilter = {}): string {
  return name ?? (label === undefined ? '(any)' : `(label ${label})`);
}
