import type { Broker } from '../../src/broker/broker';
import { openBroker } from '../../src/broker/open-broker';
import { digestOf } from '../../src/core/pact/content-identity';

/** Applied to every name, and to the text in pacts and results. */
export type Spelling = (text: string) => string;

const PROVIDERS: Record<string, string[]> = {
  storefront: ['shop', 'search'],
  'mobile-app': ['shop', 'accounts'],
  'back-office': ['shop'],
  shop: ['payments', 'inventory'],
};
const BUILDS = [1, 2, 3];

export const sampleVersion = (application: string, build: number): string => digestOf(application + build).slice(0, 7);

/** A small company's broker. Build 2 of everything is in production, and shop's build 3 breaks mobile-app. */
export async function seedSample(database: string, spell: Spelling = String): Promise<void> {
  const broker = await openBroker({ database }, { create: true });
  try {
    for (const build of BUILDS) await addBuild(broker, build, spell);
    await broker.saveApplication({ name: spell('shop'), repositoryUrl: spell('https://git.example.com/shop') });
  } finally {
    await broker.close();
  }
}

async function addBuild(broker: Broker, build: number, spell: Spelling): Promise<void> {
  const detailsOf = (name: string): { version: string; branch: string; tags: string[]; buildUrl: string } => ({
    version: spell(sampleVersion(name, build)),
    branch: 'main',
    tags: build === 2 ? [spell('stable')] : [],
    buildUrl: `https://ci.example.com/${name}/${build}`,
  });
  const names = new Set(Object.entries(PROVIDERS).flat(2));
  for (const [consumer, providers] of Object.entries(PROVIDERS)) {
    const pacts = providers.map((provider) => ({ source: provider, text: pactOf(consumer, provider, build, spell) }));
    await broker.publish({ ...detailsOf(consumer), pacts });
  }
  for (const name of names) {
    const [application, details] = [spell(name), detailsOf(name)];
    await broker.saveVersion({ application, ...details });
    if (name === 'payments')
      await broker.publishProviderContract({ provider: application, text: DOCUMENT, ...details });
    else if (name !== 'search' || build < 3) await verify(broker, name, build, spell);
  }
  for (const name of names) {
    const environment = build === 3 ? 'test' : 'production';
    await broker.recordDeployment({ application: spell(name), version: detailsOf(name).version, environment });
  }
}

async function verify(broker: Broker, provider: string, build: number, spell: Spelling): Promise<void> {
  const failure = {
    mismatches: [{ path: '$.price', message: spell('Expected a number but got "9.50"') }],
    sides: [{ expected: '9.5', actual: spell('"9.50"') }],
  };
  for (const pact of await broker.pactsToVerify({ provider: spell(provider), selectors: [] })) {
    const success = !(provider === 'shop' && build === 3 && pact.text.includes('mobile-app'));
    await pact.publishResult({
      providerVersion: spell(sampleVersion(provider, build)),
      buildUrl: `https://ci.example.com/${provider}/${build}`,
      success,
      interactions: [
        { description: spell('a product by id'), success, mismatches: [], ...(!success && failure) },
        { description: 'an unknown product', success: true, mismatches: [] },
      ],
    });
  }
}

function pactOf(consumer: string, provider: string, build: number, spell: Spelling): string {
  const product = { id: 123, name: spell('Mug'), price: 9.5, ...(build === 3 && { [spell('currency')]: 'EUR' }) };
  const byType = { matchers: [{ match: 'type' }] };
  const products = [
    {
      description: spell('a product by id'),
      providerStates: [{ name: spell('a product exists'), params: { id: 123 } }],
      request: { method: 'GET', path: '/products/123' },
      response: { status: 200, body: product, matchingRules: { body: { '$.name': byType, '$.price': byType } } },
    },
    { description: 'an unknown product', request: { method: 'GET', path: '/products/0' }, response: { status: 404 } },
  ];
  const charge = { description: 'a refund', request: { method: 'DELETE', path: '/charge' }, response: { status: 204 } };
  return JSON.stringify({
    consumer: { name: spell(consumer) },
    provider: { name: spell(provider) },
    interactions: provider === 'payments' ? [charge] : products,
    metadata: { pactSpecification: { version: '3.0.0' } },
  });
}

const DOCUMENT = JSON.stringify({
  openapi: '3.1.0',
  info: { title: 'Payments', version: '1' },
  paths: {
    '/charge': { delete: { responses: { 204: { description: 'Refunded' }, 404: { description: 'Unknown' } } } },
    '/payouts': { get: { responses: { 200: { description: 'All' } } } },
  },
});
