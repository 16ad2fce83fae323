import { InvalidArgumentError, Option, type Command } from 'commander';
import { addBrokerOptions } from '../../broker/location';
import { example, repeatableOption, singleOption, wholeNumberOption } from '../../flags/options';
import { pactsArgument, selectorOptions } from '../../flags/selector-options';
import { notify, print } from '../../output';
import { stopOnSignal } from '../../stop-on-signal';
import { DEFAULTS, type StubFlags } from './flags';

export function addStubCommand(program: Command): void {
  const { port, host, maxBodySize } = DEFAULTS;
  const options = [
    wholeNumberOption('--port <port>', `0 picks a free one (default: ${port})`, [0, 65535]),
    singleOption('--host <address>', `where to listen (default: ${host})`),
    repeatableOption('--provider-state <name>', 'for requests without the header X-Pact-Provider-State; repeatable'),
    new Option('--allow-origin <origin>', 'a web origin beside the local ones, or * for any; repeatable').argParser(
      (text, previous: string[] = []) => [...previous, toOrigin(text)],
    ),
    repeatableOption('--allow-host <name>', 'a domain name under which the stub is reached; repeatable'),
    wholeNumberOption('--max-body-size <mb>', `of a request (default: ${maxBodySize})`, [1, 96]),
    new Option('--verbose', 'log each request that is served'),
    singleOption('--provider <name>', "only this provider's pacts"),
    repeatableOption('--consumer <name>', "only this consumer's pacts; repeatable"),
    ...selectorOptions(),
  ];
  const command = program
    .command('stub')
    .description("Serve the pacts' responses, in place of the provider")
    .addArgument(pactsArgument())
    .addHelpText('after', example('stub pacts --port 3000 --provider-state "a product exists"'))
    .action(serve);
  for (const option of options) command.addOption(option);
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

function toOrigin(text: string): string {
  if (text === '*' || text === 'null') return text;
  if (!/^[a-z][a-z\d+.-]*:\/\/[^/?#@*\s]+\/?$/i.test(text) || !URL.canParse(text)) {
    throw new InvalidArgumentError('It must be an origin with no path, such as https://app.example:8443, or *.');
  }
  // An app in a web view has a scheme of its own, for which URL gives no origin.
  const { protocol, host } = new URL(text);
  return `${protocol}//${host}`;
}
