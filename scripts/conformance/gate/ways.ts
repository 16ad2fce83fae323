import type { BrokerAccess } from '../../../src/broker/pacts/verification';
import { runOfficialCli } from './official-cli';
import { runBrokerCommand, type CommandRun } from './run-broker-command';

/** A command line, and how it reaches the broker. */
export interface Way {
  name: string;
  access: BrokerAccess;
  run(args: string[]): Promise<CommandRun>;
}

/** The ways to one database, which a server at `url` serves. */
export function waysTo(database: string, url: string): Way[] {
  const served = (name: string, run: Way['run']): Way => ({
    name,
    access: { brokerBaseUrl: url },
    run: (args) => run([...args, '--broker-base-url', url]),
  });
  return [
    {
      name: 'embedded database',
      access: { database },
      run: (args) => runBrokerCommand([...args, '--database', database]),
    },
    served('server', runBrokerCommand),
    // Its table output is used, because with `--output json` it exits with 0 on a no.
    served('official CLI', (args) => runOfficialCli(['broker', ...args])),
  ];
}
