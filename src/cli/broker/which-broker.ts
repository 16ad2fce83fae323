import { Option, type Command } from 'commander';
import type { Broker } from '../../broker/broker';
import { shownDatabase } from '../../broker/database/address';
import { DEFAULT_DATABASE, serverOf } from '../../broker/location';
import { codedError } from '../../support/errors';
import { secretListOption, singleOption, wholeNumberOption } from '../flags/options';
import { notify } from '../output';
import type { BrokerOptions } from './access';

/** A credential has no parser, because Commander quotes a value that a parser refuses. */
export function addBrokerOptions(command: Command): Command {
  const options = [
    singleOption('--database <path|url>', `a SQLite file or a postgres:// URL (default: ${DEFAULT_DATABASE})`),
    singleOption(
      '-b, --broker-base-url <url>',
      'a Handfast server, Pact Broker or PactFlow (env: PACT_BROKER_BASE_URL)',
    ),
    new Option('-k, --broker-token <token>', 'a bearer token').env('PACT_BROKER_TOKEN'),
    new Option('-u, --broker-username <name>', 'for basic authentication').env('PACT_BROKER_USERNAME'),
    new Option('-p, --broker-password <password>', 'its password').env('PACT_BROKER_PASSWORD'),
    secretListOption('--custom-header <"name: value">', 'a header for each request; repeatable'),
    wholeNumberOption('--retries <attempts>', 'how often to try a request (env: PACT_BROKER_HTTP_RETRIES)', [0, 999]),
    singleOption('-c, --ssl-certificate <file>', 'trust this private CA too (env: SSL_CERT_FILE)'),
    singleOption('--ssl-client-certificate <file>', 'for a broker that asks for one (env: X509_CLIENT_CERT_FILE)'),
    singleOption('--ssl-client-key <file>', 'its key (env: X509_CLIENT_KEY_FILE)'),
    new Option('--skip-ssl-verification', 'accept any certificate (env: SSL_SKIP_VERIFICATION=true)'),
  ];
  for (const option of options) command.addOption(option.helpGroup('Which broker:'));
  return command;
}

export async function withBroker<T>(
  options: BrokerOptions,
  { create }: { create: boolean },
  use: (broker: Broker) => Promise<T>,
): Promise<T> {
  const { openBroker } = await import('../../broker/open-broker');
  const { accessOf } = await import('./access');
  refuseTwoBrokers(options);
  const broker = await openBroker(accessOf(options), { create });
  try {
    sayWhichDatabase(options);
    return await use(broker);
  } finally {
    await broker.close();
  }
}

/** The flags that lead a suggested command to the same broker. They hold no credential. */
export function brokerFlagsOf(options: BrokerOptions): string[] {
  const server = serverOf(options);
  if (server !== undefined) return ['--broker-base-url', shownDatabase(server).replace(/\/$/, '')];
  return options.database === undefined ? [] : ['--database', shownDatabase(options.database)];
}

export function sayWhichDatabase(options: BrokerOptions): void {
  const { database = DEFAULT_DATABASE } = options;
  if (serverOf(options) === undefined) notify(`Using the embedded database at ${shownDatabase(database)}`);
}

export function refuseTwoBrokers({ database, brokerBaseUrl }: BrokerOptions): void {
  if (database !== undefined && brokerBaseUrl !== undefined) {
    throw codedError('ambiguous-flags', 'Give either --database or --broker-base-url, not both.');
  }
}
