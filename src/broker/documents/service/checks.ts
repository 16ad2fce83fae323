import type { DocumentFacts } from '../../../core/gate/facts';
import { codedError } from '../../../support/errors';
import { groupBy } from '../../../support/lists';
import { findChecks, readContentText, saveCheck, type CheckKey } from '../queries/checks';
import { findContracts, readOpenApiText } from '../queries/provider-contracts';
import type { StoredPact } from '../../pacts/queries/publications';
import type { Session, Store } from '../../database/store';
import { checker, type CheckerReply } from '../checker';
import { checkerName } from '../checker-name';
import { noComparison, type Comparison } from '../comparison';

const RETRY_UNFINISHED_MS = 5 * 60_000;
const MAX_ROUNDS = 50;

/** Ends a reading that needs checks which nobody has made yet. */
class ChecksDue extends Error {
  constructor(readonly keys: CheckKey[]) {
    super('Documents were read outside readWithChecks.');
  }
}

/** Like `store.read`, for work that calls `findDocumentFacts`. Missing checks are made between two transactions. */
export async function readWithChecks<T>(store: Store, work: (session: Session) => Promise<T>): Promise<T> {
  for (let round = 0; round < MAX_ROUNDS; round++) {
    try {
      return await store.read(work);
    } catch (error) {
      if (!(error instanceof ChecksDue)) throw error;
      for (const keys of groupBy(error.keys, ({ openApiId }) => openApiId).values()) await checkDocument(store, keys);
    }
  }
  throw codedError('database-busy', 'Pacts and documents arrive faster than they are compared. Try again.');
}

/** The documents of the versions, each with a check of every pact that it provides for. */
export async function findDocumentFacts(
  session: Session,
  pacts: Pick<StoredPact, 'providerId' | 'contentId' | 'hash'>[],
  versions: { id: number }[],
): Promise<DocumentFacts> {
  const contracts = await findContracts(
    session,
    versions.map(({ id }) => id),
  );
  const contents = groupBy(
    [...new Map(pacts.map((pact) => [pact.contentId, pact])).values()],
    (pact) => pact.providerId,
  );
  const wanted = contracts.flatMap(({ providerId, providerVersionId, openApiId }) =>
    (contents.get(providerId) ?? []).map(({ contentId, hash }) => ({ contentId, hash, providerVersionId, openApiId })),
  );
  if (wanted.length === 0) return { contracts, checks: [] };
  const stored = new Map((await findChecks(session, checkerName(), wanted)).map((check) => [textOf(check), check]));
  const checks = wanted.map((pair) => {
    const check = stored.get(textOf(pair));
    if (check === undefined) throw new ChecksDue(wanted.filter((each) => !stored.has(textOf(each))));
    return { ...pair, ...check.summary, checkedAt: check.checkedAt };
  });
  return { contracts, checks };
}

function textOf({ contentId, openApiId }: CheckKey): string {
  return `${contentId}/${openApiId}`;
}

/** One stop speaks for the document's other pacts, or a hostile one would cost the time limit for each. */
async function checkDocument(store: Store, keys: CheckKey[]): Promise<void> {
  let stop: CheckerReply | undefined;
  for (const key of keys) {
    const reply = await shared(store, key, () => checkPair(store, key, stop));
    if (reply?.type === 'stopped') stop = reply;
  }
}

type Work = Promise<CheckerReply | undefined>;
const running = new WeakMap<Store, Map<string, Work>>();

/** Questions that arrive together wait for the same check. */
function shared(store: Store, key: CheckKey, begin: () => Work): Work {
  const works = running.get(store) ?? new Map<string, Work>();
  const work = works.get(textOf(key)) ?? begin().finally(() => works.delete(textOf(key)));
  running.set(store, works.set(textOf(key), work));
  return work;
}

async function checkPair(store: Store, key: CheckKey, earlierStop: CheckerReply | undefined): Work {
  const { document, pact } = await store.read(async (session) => {
    if ((await findChecks(session, checkerName(), [key])).length > 0) return {};
    return {
      document: await readOpenApiText(session, key.openApiId),
      pact: await readContentText(session, key.contentId),
    };
  });
  if (document === undefined || pact === undefined) return undefined;
  const reply = earlierStop ?? (await checker.run({ document, pact }));
  const expiresAt = reply.type === 'stopped' ? new Date(Date.now() + RETRY_UNFINISHED_MS).toISOString() : undefined;
  await store.write((session) =>
    saveCheck(session, { ...key, checker: checkerName(), expiresAt, ...comparisonIn(reply) }),
  );
  return reply;
}

function comparisonIn(reply: CheckerReply): Comparison {
  if (reply.type === 'compared') return reply.comparison;
  if (reply.type === 'refused') return noComparison('partial', reply.cause);
  const cause = reply.type === 'stopped' ? reply.cause : 'compared nothing';
  return noComparison(
    'unfinished',
    `The checker ${cause}. It tries again after ${RETRY_UNFINISHED_MS / 60_000} minutes.`,
  );
}
