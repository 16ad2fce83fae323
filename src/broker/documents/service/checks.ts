import type { Finding } from '../../../analysis/openapi/finding';
import type { DocumentFacts, KnownCheck } from '../../../core/gate/facts';
import { digestOf } from '../../../core/pact/content-identity';
import { groupBy } from '../../../support/lists';
import { now, type Session, type Store } from '../../database/store';
import type { StoredPact } from '../../pacts/queries/publications';
import { checker, type CheckerReply } from '../checker';
import { checkerName } from '../checker-name';
import { noComparison, type Comparison } from '../comparison';
import { findChecks, readContentText, readFindings, saveCheck, type CheckKey } from '../queries/checks';
import { findDocuments, readOpenApiText } from '../queries/provider-contracts';
import { earlierFor, type EarlierDocument, type FindEarlier } from './earlier';

const RETRY_UNFINISHED_MS = 5 * 60_000;
/** The answer's own rows, and then each step of looking for a hint, may call for checks. */
const MAX_ROUNDS = 5;

type Check = Comparison & { checkedAt: string };

interface DueCheck extends CheckKey {
  earlierIds: number[];
}

/** The checks that one call of `readWithChecks` has made, and those that it still needs. */
interface Reading {
  made: Map<string, Check>;
  due: Map<string, DueCheck>;
}

const readings = new WeakMap<Session, Reading>();

/**
 * Like `store.read`, for work that calls `findDocumentFacts`. Missing checks are made between two transactions, and the
 * work is done again. A check that is still missing after the last round leaves its row unverified.
 */
export async function readWithChecks<T>(store: Store, work: (session: Session) => Promise<T>): Promise<T> {
  const reading: Reading = { made: new Map(), due: new Map() };
  for (let round = 1; ; round += 1) {
    const answer = store.read((session) => (readings.set(session, reading), work(session)));
    await answer.catch(() => undefined);
    if (reading.due.size === 0 || round === MAX_ROUNDS) return answer;
    // The checker keeps the last documents that it has read.
    for (const key of [...reading.due.values()].sort((a, b) => a.openApiId - b.openApiId)) {
      const check = await shared(store, key, () => checkPair(store, key));
      if (check !== undefined) reading.made.set(textOf(key), check);
    }
    reading.due.clear();
  }
}

/** The documents of the versions, each with a check of every pact that it provides for. Without `findEarlier`, no finding is known to be new. */
export async function findDocumentFacts(
  session: Session,
  pacts: Pick<StoredPact, 'providerId' | 'contentId' | 'hash'>[],
  versions: { id: number }[],
  findEarlier?: FindEarlier,
): Promise<Pick<DocumentFacts, 'documents'> & { checks: (KnownCheck & CheckKey)[] }> {
  const reading = readings.get(session);
  const documents = await findDocuments(
    session,
    versions.map(({ id }) => id),
  );
  const contents = groupBy(
    [...new Map(pacts.map((pact) => [pact.contentId, pact])).values()],
    (pact) => pact.providerId,
  );
  const providerIds = [...new Set(documents.map(({ providerId }) => providerId))].filter((id) => contents.has(id));
  if (providerIds.length === 0) return { documents, checks: [] };
  const allEarlier = (await findEarlier?.(session, providerIds)) ?? [];
  const wanted = documents.flatMap((document) => {
    const { providerId, providerVersionId, openApiId } = document;
    const earlier = earlierFor(document, allEarlier);
    const change = {
      providerVersionId,
      openApiId,
      ...keyOf(earlier),
      against: earlier.map(({ version }) => version),
    };
    return (contents.get(providerId) ?? []).map(({ contentId, hash }) => ({ contentId, hash, ...change }));
  });
  if (reading === undefined) throw new Error('Documents were read outside readWithChecks.');

  const stored = new Map((await findChecks(session, checkerName(), wanted)).map((check) => [textOf(check), check]));
  const checks = wanted.flatMap((pair) => {
    const check = stored.get(textOf(pair)) ?? reading.made.get(textOf(pair));
    if (check === undefined) reading.due.set(textOf(pair), pair);
    return check ? { ...pair, ...check.summary, checkedAt: check.checkedAt } : [];
  });
  return { documents, checks };
}

/** Versions that share a document share its checks. */
function keyOf(documents: EarlierDocument[]): Pick<DueCheck, 'earlier' | 'earlierIds'> {
  const ids = new Map(documents.map(({ digest, openApiId }) => [digest, openApiId]));
  return { earlier: ids.size === 0 ? '' : digestOf([...ids.keys()].sort().join()), earlierIds: [...ids.values()] };
}

/** Of a check that `findDocumentFacts` has just given. */
export async function findingsOf(session: Session, key: CheckKey): Promise<Finding[]> {
  return (
    readings.get(session)?.made.get(textOf(key))?.findings ??
    (JSON.parse(await readFindings(session, checkerName(), key)) as Finding[])
  );
}

function textOf({ contentId, openApiId, earlier }: CheckKey): string {
  return `${contentId}/${openApiId}/${earlier}`;
}

type Work = Promise<Check | undefined>;

const running = new WeakMap<Store, Map<string, Work>>();

/** Questions that arrive together wait for the same check. */
function shared(store: Store, key: CheckKey, begin: () => Work): Work {
  const works = running.get(store) ?? new Map<string, Work>();
  const work = works.get(textOf(key)) ?? begin().finally(() => works.delete(textOf(key)));
  running.set(store, works.set(textOf(key), work));
  return work;
}

/** Undefined if another has stored it meanwhile, or a side has gone. */
async function checkPair(store: Store, { earlierIds, ...key }: DueCheck): Work {
  const { document, pact, earlier } = await store.read(async (session) => {
    if ((await findChecks(session, checkerName(), [key])).some((check) => check.earlier === key.earlier)) return {};
    const texts: (string | undefined)[] = [];
    for (const id of earlierIds) if (id !== key.openApiId) texts.push(await readOpenApiText(session, id));
    return {
      document: await readOpenApiText(session, key.openApiId),
      pact: await readContentText(session, key.contentId),
      earlier: texts.every((text) => text !== undefined) ? texts : undefined,
    };
  });
  if (document === undefined || pact === undefined || earlier === undefined) return undefined;
  const reply = await checker.run({ document, pact, earlier, followsItself: earlierIds.includes(key.openApiId) });
  const expiresAt = reply.type === 'stopped' ? new Date(Date.now() + RETRY_UNFINISHED_MS).toISOString() : undefined;
  const comparison = comparisonIn(reply);
  // Storing it only saves work later, so a database that takes no writes can still answer.
  await store
    .write((session) => saveCheck(session, { ...key, checker: checkerName(), expiresAt, ...comparison }))
    .catch(() => undefined);
  return { ...comparison, checkedAt: now() };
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
