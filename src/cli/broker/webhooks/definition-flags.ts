import { Option, type Command } from 'commander';
import { applicationFilterOf, WEBHOOK_EVENTS, type NewWebhook } from '../../../broker/webhooks/interface';
import { invalidOption } from '../../../support/errors';
import { isUrl } from '../../../support/http-syntax';
import { singleOption } from '../../flags/options';

export interface DefinitionOptions {
  uuid?: string;
  request?: string;
  header?: string[];
  data?: string;
  user?: string;
  signingSecret?: string;
  consumer?: string;
  consumerLabel?: string;
  provider?: string;
  providerLabel?: string;
  description?: string;
  disabled?: boolean;
  teamUuid?: string;
}

const eventOptions = (): { event: string; option: Option }[] =>
  Object.entries(WEBHOOK_EVENTS).map(([event, when]) => ({
    event,
    option: new Option(`--${event.replaceAll('_', '-')}`, when).helpGroup('Send it when:'),
  }));

/** What may hold a secret has no parser, because Commander quotes a value that a parser refuses. */
export function addDefinitionOptions(command: Command): Command {
  const options = [
    singleOption('-X, --request <method>', 'POST, PUT, PATCH or GET (default: POST)'),
    new Option('-H, --header <headers...>', 'each as "NAME: VALUE"'),
    new Option('-d, --data <body>', 'the body, or @FILE'),
    new Option('--user <name:password>', 'basic authentication at the receiver'),
    new Option('--signing-secret <secret>', 'sign each delivery (Handfast brokers only)'),
    singleOption('--consumer <name>', 'only for this consumer').conflicts('consumerLabel'),
    singleOption('--consumer-label <label>', 'only for consumers with this label'),
    singleOption('--provider <name>', 'only for this provider').conflicts('providerLabel'),
    singleOption('--provider-label <label>', 'only for providers with this label'),
    singleOption('--description <text>', 'what it is for'),
    new Option('--disabled', 'keep it, but send nothing'),
    singleOption('--team-uuid <uuid>', 'the team that owns it (PactFlow only)'),
    ...eventOptions().map(({ option }) => option),
  ];
  for (const option of options) command.addOption(option);
  return command.argument('[url]', 'where to send it (required)');
}

export async function toWebhook(argument: string | undefined, options: DefinitionOptions): Promise<NewWebhook> {
  const { uuid, description, teamUuid, signingSecret, header = [] } = options;
  // `--header` takes every word up to the next flag, and so also a URL that follows it.
  const url = argument ?? header.find(isUrl);
  if (url === undefined) throw invalidOption('Give the URL that the webhook is sent to.');
  const events = eventOptions().flatMap(({ event, option }) => (option.attributeName() in options ? [event] : []));
  if (events.length === 0) {
    const flags = eventOptions().map(({ option }) => option.flags);
    throw invalidOption(`Say when to send the webhook, with one or more of: ${flags.join(', ')}.`);
  }
  return {
    uuid,
    description,
    teamUuid,
    enabled: options.disabled !== true,
    events,
    consumer: applicationFilterOf(options.consumer, options.consumerLabel),
    provider: applicationFilterOf(options.provider, options.providerLabel),
    request: {
      method: options.request ?? 'POST',
      url,
      headers: headersOf(header.filter((word) => word !== url)),
      body: await bodyOf(options.data),
      ...userOf(options.user),
      signingSecret,
    },
  };
}

function headersOf(words: string[]): Record<string, string> {
  const headers = words.map((word): [string, string] => {
    const [, name, value] = /^([^:\s]+):(.*)$/s.exec(word) ?? [];
    if (name === undefined || value === undefined) throw invalidOption('--header takes "NAME: VALUE", in quotes.');
    return [name, value.trim()];
  });
  if (new Map(headers).size < headers.length) throw invalidOption('--header names one header twice.');
  return Object.fromEntries(headers);
}

async function bodyOf(data: string | undefined): Promise<string | undefined> {
  if (!data?.startsWith('@')) return data;
  return (await import('../../../support/files/read-files')).readTextFile(data.slice(1));
}

function userOf(user: string | undefined): { username?: string; password?: string } {
  if (user === undefined) return {};
  const [, username, password] = /^([^:]*):(.*)$/s.exec(user) ?? [];
  if (username === undefined) throw invalidOption('--user takes NAME:PASSWORD.');
  return { username, password };
}
