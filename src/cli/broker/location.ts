import type { Command } from 'commander';
import type { Broker } from '../../broker/broker';
import { DEFAULT_DATABASE } from '../../broker/location';
import type { BrokerAccess } from '../../broker/verification';
import { shownDatabase } from '../../store/address';
import { singleOption } from '../options';
import { notify } from '../output';

export type BrokerOptions = Pick<BrokerAccess, 'database' | 'brokerBaseUrl'>;

export function addBrokerOptions(command: Command): Command {
  return command
    .addOption(singleOption('--database <path>', `the embedded broker's file (default: ${DEFAULT_DATABASE})`))
    .addOption(singleOption('-b, --broker-base-url <url>', 'a broker server').env('PACT_BROKER_BASE_URL'));
}

export async function withBroker<T>(
  options: BrokerOptions,
  { create }: { create: boolean },
  use: (broker: Broker) => Promise<T>,
): Promise<T> {
  const { openBroker } = await import('../../broker/open-broker');
  const broker = await openBroker(options, { create });
  try {
    if (options.brokerBaseUrl === undefined) {
      notify(`Using the embedded database at ${shownDatabase(options.database ?? DEFAULT_DATABASE)}`);
    }
    return await use(broker);
  } finally {
    await broker.close();
  }
}

/** The flags that lead a suggested command to the same broker. They hold no credential. */
export function brokerFlagsOf({ database }: BrokerOptions): string[] {
  return database === undefined ? [] : ['--database', shownDatabase(database)];
}
