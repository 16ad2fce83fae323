import { InvalidArgumentError, Option } from 'commander';
import type { BrokerOptions } from '../../broker/access';
import { repeatableOption, singleOption, wholeNumberOption } from '../../flags/options';
import type { SelectorOptions } from '../../flags/selector-options';
import { selectorOptions } from '../../flags/selector-options';

export interface StubFlags extends BrokerOptions, SelectorOptions {
  port?: number;
  host?: string;
  providerState?: string[];
  allowOrigin?: string[];
  allowHost?: string[];
  maxBodySize?: number;
  verbose?: boolean;
  provider?: string;
  consumer?: string[];
}

export const DEFAULTS = { port: 8080, host: '127.0.0.1', maxBodySize: 10 };

export function stubOptions(): Option[] {
  const { port, host, maxBodySize } = DEFAULTS;
  return [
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
