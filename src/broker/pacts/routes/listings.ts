import { stringifyJson } from '../../../support/json';
import { aboutParams, selfLink, type Call, type Route } from '../../server/route';
import type { LatestPact } from '../interface';
import { listLatestPacts, listPacts, type PactFilter } from '../service/listings';
import { listProviderStates } from '../service/provider-states';
import { applicationLink, nameOf, pactLink, PAIR, PROVIDER, versionLink } from './links';
import { pactFilterOf } from './single-pact';

type Listing = [path: string, filter?: Partial<PactFilter>];

/** `*branch` takes unencoded slashes too, so the paths that end in a fixed word come first. */
const OF_PROVIDER: Listing[] = [
  [''],
  ['/latest{/*tag}', { latest: true }],
  ['/tag/*tag'],
  ['/branch', { mainBranch: true }],
  ['/branch/latest', { mainBranch: true, latest: true }],
  ['/branch/*branch/latest', { latest: true }],
  ['/branch/*branch'],
];

const OF_PAIR: Listing[] = [
  ['/versions'],
  ['/tag/*tag'],
  ['/branch{/versions}', { mainBranch: true }],
  ['/branch/latest{/versions}', { mainBranch: true, latest: true }],
  ['/branch/*branch/latest/versions', { latest: true }],
  ['/branch/*branch'],
];

export const listingRoutes: Route[] = [
  ...OF_PROVIDER.map((listing) => listingRoute(PROVIDER, aboutParams('provider'), listing)),
  ...OF_PAIR.map((listing) => listingRoute(PAIR, aboutParams('provider', 'consumer'), listing)),
  ...['', '/branch/*branch', '/environment/:environment'].map(providerStatesRoute),
  {
    method: 'GET',
    path: '/pacts/latest',
    needs: 'read',
    about: 'everybody',
    async answer(call) {
      const pacts = (await call.store.read(listLatestPacts)).map((pact) => summaryOf(call, pact));
      return { body: { pacts, _links: { self: selfLink(call) } } };
    },
  },
  {
    method: 'GET',
    path: '/integrations',
    needs: 'read',
    about: 'everybody',
    async answer(call) {
      const integrations = (await call.store.read(listLatestPacts)).map((pact) => ({
        consumer: { name: pact.consumer },
        provider: { name: pact.provider },
        _links: { 'pb:latest-pact': pactLink(call, pact) },
      }));
      return { body: { _embedded: { integrations }, _links: { self: selfLink(call) } } };
    },
  },
];

function listingRoute(prefix: string, about: Route['about'], [path, filter]: Listing): Route {
  return {
    method: 'GET',
    path: prefix + path,
    needs: 'read',
    about,
    async answer(call) {
      const found = await call.store.read((session) => listPacts(session, { ...pactFilterOf(call), ...filter }));
      const pacts = found.map((pact) => pactLink(call, nameOf(pact)));
      const provider = applicationLink(call, call.param('provider'));
      // The verifier reads the older name, and get-pacts the newer.
      const _links = { self: selfLink(call), 'pb:provider': provider, 'pb:pacts': pacts, pacts };
      if (path !== '/versions') return { body: { _links } };
      const embedded = found.map(({ consumer, publishedAt }, index) => ({
        createdAt: publishedAt,
        _embedded: { consumerVersion: { number: consumer.number } },
        _links: { self: pacts[index] },
      }));
      return { body: { _embedded: { pacts: embedded }, _links: { ..._links, 'pact-versions': pacts } } };
    },
  };
}

function providerStatesRoute(path: string): Route {
  return {
    method: 'GET',
    path: `${PROVIDER}/provider-states${path}`,
    needs: 'read',
    about: aboutParams('provider'),
    async answer(call) {
      const [branch, environment] = [call.optionalParam('branch'), call.optionalParam('environment')];
      const search = { provider: call.param('provider'), branch, environment };
      const states = await call.store.read((session) => listProviderStates(session, search));
      return { body: stringifyJson({ providerStates: states }) };
    },
  };
}

function summaryOf(call: Call, pact: LatestPact): object {
  const { consumer, consumerVersion, provider } = pact;
  const version = { number: consumerVersion, _links: { self: versionLink(call, consumer, consumerVersion) } };
  return {
    createdAt: pact.publishedAt,
    _embedded: {
      consumer: { name: consumer, _embedded: { version }, _links: { self: applicationLink(call, consumer) } },
      provider: { name: provider, _links: { self: applicationLink(call, provider) } },
    },
    _links: { self: [pactLink(call, pact)] },
  };
}
