import { z } from 'handfast-zod';
import { HandfastError } from '../../../support/errors';
import { pathOf } from '../../paths';
import { requireApplication } from '../../registry/service/lookups';
import { optionalText, tagList } from '../../server/fields';
import { badField, Refusal } from '../../server/refusal';
import { aboutParams, type Call, type Reply, type Route } from '../../server/route';
import { checkQuery } from '../checks';
import { selectContents, type SelectedContent } from '../service/pacts-to-verify';
import type { PactQuery } from '../verification';
import { nameOf, pactLink, PROVIDER, selectionUrl } from './links';

const MAX_SELECTORS = 500;

const Question = z.object({
  consumerVersionSelectors: z.array(z.record(z.string(), z.unknown())).max(MAX_SELECTORS).nullish(),
  providerVersionBranch: optionalText,
  providerVersionTags: tagList,
  includePendingStatus: z.boolean().nullish(),
  includeWipPactsSince: optionalText,
});

/** Verifiers take a 404 for "no pacts", so a selector that names something unknown must not give one. */
const FIELDS_AT_FAULT: Record<string, string> = {
  'invalid-selector': 'consumerVersionSelectors',
  'unknown-environment': 'consumerVersionSelectors',
  'unknown-pact': 'consumerVersionSelectors',
  'invalid-date': 'includeWipPactsSince',
};

const ASKING = { path: `${PROVIDER}/for-verification`, needs: 'read', about: aboutParams('provider') } as const;

export const forVerificationRoutes: Route[] = [
  {
    ...ASKING,
    method: 'GET',
    answer(call) {
      if (call.query.size > 0) throw new Refusal(400, 'Selectors are not read from the query. POST them here as JSON.');
      return list(call, { provider: call.param('provider'), selectors: [] });
    },
  },
  {
    ...ASKING,
    method: 'POST',
    answer(call) {
      const question = call.body(Question);
      return list(call, {
        provider: call.param('provider'),
        selectors: (question.consumerVersionSelectors ?? []).map((selector) =>
          Object.fromEntries(Object.entries(selector).filter(([, value]) => value !== null)),
        ),
        providerBranch: question.providerVersionBranch,
        providerTags: question.providerVersionTags.filter((tag) => tag !== ''),
        includePending: question.includePendingStatus ?? true,
        includeWipSince: question.includeWipPactsSince,
      }).catch(namingTheField);
    },
  },
];

async function list(call: Call, asked: PactQuery): Promise<Reply> {
  const query = checkQuery(asked);
  const contents = await call.store.read(async (session) =>
    selectContents(session, await requireApplication(session, query.provider), query),
  );
  return {
    body: {
      _embedded: { pacts: contents.map((content) => entryOf(call, content)) },
      _links: { self: { href: call.baseUrl + pathOf('pacts', 'provider', query.provider, 'for-verification') } },
    },
  };
}

function namingTheField(error: unknown): never {
  const field = error instanceof HandfastError ? FIELDS_AT_FAULT[error.code] : undefined;
  throw field === undefined ? error : badField(field, (error as HandfastError).message);
}

function entryOf(call: Call, { pact, name, versions, isWip, pendingReason }: SelectedContent): object {
  const live = versions.filter(({ environments }) => environments.length > 0);
  // An address has room for only so many, and these matter most.
  const consumerVersionIds = [...new Set([pact.consumer, ...live, ...versions].map(({ id }) => id))];
  const liveNotices = live.map(
    ({ number, environments }) => `${pact.consumer.application} ${number} is in ${environments.join(' and ')}.`,
  );
  const pending = pendingReason !== undefined;
  const notices = pending
    ? [pendingReason]
    : [`The ${name} was selected, and its failure fails the build.`, ...liveNotices];
  return {
    shortDescription: name,
    verificationProperties: {
      pending,
      wip: pending && isWip,
      notices: notices.map((text) => ({ when: 'before_verification', text })),
    },
    _links: {
      self: {
        href: selectionUrl(call, nameOf(pact), { isWip, consumerVersionIds }),
        name: pactLink(call, nameOf(pact)).title,
      },
    },
  };
}
