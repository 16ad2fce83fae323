import { type Command } from 'commander';
import { addBrokerOptions } from '../../broker/which-broker';
import { example } from '../../flags/options';
import { pactsArgument } from '../../flags/selector-options';
import { notify, print } from '../../output';
import { stopOnSignal } from '../../stop-on-signal';
import { stubOptions, type StubFlags } from './flags';

export function addStubCommand(program: Command): void {
  const command = program
    .command('stub')
    .description("Serve the pacts' responses, in place of the provider")
    .addArgument(pactsArgument())
    .addHelpText('after', example('stub pacts --port 3000 --provider-state "a product exists"'))
    .action(serve);
  for (const option of stubOptions()) command.addOption(option);
  addBrokerOptions(command);
}

async function serve(pacts: string[], flags: StubFlags): Promise<void> {
  const { startStub } = await import('./start');
  await stopOnSignal(async () => {
    const server = await startStub(pacts, flags, notify);
    print(server.url);
    return server;
  });
}
