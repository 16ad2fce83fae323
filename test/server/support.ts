import type { Route } from '../../src/broker/server/route';
import type { PactText } from '../../src/support/files/read-files';

const PARAMETERS: Record<string, string> = {
  provider: 'shop',
  consumer: 'web',
  pacticipant: 'web',
  branch: 'main',
  tag: 'main',
  environment: 'production',
};

/** An address that the route answers, about web 1 and shop 1 unless `valueOf` says otherwise. */
export function targetOf({ path }: Pick<Route, 'path'>, valueOf?: (name: string) => string | undefined): string {
  return path.replace(/[{}]/g, '').replace(/[:*](\w+)/g, (_, name) => valueOf?.(name) ?? PARAMETERS[name] ?? '1');
}

export function publicationOf(consumer: string, version: string, { text }: PactText) {
  const content = Buffer.from(text).toString('base64');
  const contract = { consumerName: consumer, providerName: 'shop', specification: 'pact', content };
  return {
    pacticipantName: consumer,
    pacticipantVersionNumber: version,
    contracts: [{ ...contract, contentType: 'application/json' }],
  };
}
