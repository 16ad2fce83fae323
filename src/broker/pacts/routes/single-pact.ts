import { contentPath } from '../../paths';
import { aboutParams, type Call, type Route } from '../../server/route';
import { annotatePact } from '../annotate-pact';
import type { PactFilter } from '../service/listings';
import { readContent, readPactBy, type PactWithText } from '../service/served-pacts';
import {
  applicationLink,
  CONTENT,
  contentKeyOf,
  nameOf,
  pactLink,
  PAIR,
  selectionOf,
  selectionUrl,
  versionLink,
} from './links';

const READING = { method: 'GET', needs: 'read', about: aboutParams('provider', 'consumer') } as const;

export const singlePactRoutes: Route[] = [
  {
    ...READING,
    path: CONTENT,
    async answer(call) {
      const found = await call.store.read((session) => readContent(session, contentKeyOf(call), selectionOf(call)));
      return { body: documentOf(call, found) };
    },
  },
  ...['/version/:version', '/latest{/*tag}', '/branch/*branch/latest'].map((path): Route => ({
    ...READING,
    path: PAIR + path,
    answer: async (call) => ({ body: await readDocumentAt(call) }),
  })),
];

/** The pact that the parts of the path name. */
export async function readDocumentAt(call: Call): Promise<string> {
  const filter = { ...pactFilterOf(call), consumer: call.param('consumer'), latest: true };
  return documentOf(call, await call.store.read((session) => readPactBy(session, filter)));
}

export function pactFilterOf(call: Call): PactFilter {
  const [consumer, version, branch, tag] = ['consumer', 'version', 'branch', 'tag'].map((name) =>
    call.optionalParam(name),
  );
  return { provider: call.param('provider'), consumer, version, branch, tag };
}

function documentOf(call: Call, { pact, text, isWip, versions }: PactWithText): string {
  const name = nameOf(pact);
  const self = pactLink(call, name);
  const selected = selectionUrl(call, name, { isWip, consumerVersionIds: versions.map(({ id }) => id) });
  return annotatePact(text, {
    createdAt: pact.publishedAt,
    _links: {
      self,
      'pb:consumer': applicationLink(call, name.consumer),
      'pb:provider': applicationLink(call, name.provider),
      'pb:consumer-version': versionLink(call, name.consumer, name.consumerVersion),
      'pb:consumer-versions': versions.map(({ number }) => versionLink(call, name.consumer, number)),
      'pb:pact-version': { href: call.baseUrl + contentPath(name), name: name.hash, title: 'Its content' },
      'pb:latest-verification-results': { href: `${call.baseUrl}${contentPath(name)}/verification-results/latest` },
      'pb:publish-verification-results': { href: `${selected}/verification-results`, title: 'Publish a result' },
      // The official get-pacts takes the address of a branch's latest pact for that of a listing.
      'pb:pacts': [self],
    },
  });
}
