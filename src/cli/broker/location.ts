import type { Command } from 'commander';
import type { Broker } from '../../broker/broker';
import { databaseFile, DEFAULT_DATABASE, type BrokerLocation } from '../../broker/location';
import { notify } from '../output';
import { singleOption } from '../options';

export type BrokerOptions = BrokerLocation;

export function addBrokerOptions(command: Command): Command {
  return command
    .addOption(singleOption('--database <path>', `the embedded broker's file (default: ${DEFAULT_DATABASE})`))
    .addOption(
      singleOption('-b, --broker-base-url <url>', 'a broker server; not supported yet').env('PACT_BROKER_BASE_URL'),
    );
}

export async function withBroker<T>(
  options: BrokerOptions,
  { create }: { create: boolean },
  use: (broker: Broker) => Promise<T>,
): Promise<T> {
  const { openBroker } = await import('../../broker/open-broker');
  const broker = await openBroker(options, { create });
  try {
    notify(`Using the embedded database at ${databaseFile(options)}`);
    return await use(broker);
  } finally {
    await broker.close();
  }
}
