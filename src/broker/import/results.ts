import { compareText, stringifyJson } from '../../support/json';
import { chunksOf, groupBy } from '../../support/lists';
import { fixedUrl, linkedUrl } from '../client/addresses';
import { unlessNotFound } from '../client/client';
import { Resource } from '../client/resource';
import type { Session } from '../database/store';
import { ROW_LIMIT } from '../gate/client/read-matrix';
import { interactionIdOf, interactionsIn, readPactDocument } from '../pacts/pact-document';
import { readPactText } from '../pacts/queries/publications';
import { insertResult } from '../pacts/queries/results';
import { findFullerResult } from '../pacts/service/results';
import { isHandfast, namedOutcomes } from '../pacts/test-results';
import { requireVersion } from '../registry/service/versions';
import { fetchPact, savePact, type PactName } from './pacts';
import {
  findCopiedPacts,
  findCountingResult,
  findVersionsToCopyResultsOf,
  hasImportedResult,
  type CopiedPact,
} from './queries/pacts';
import { findVersionIds } from './queries/registry';
import { FETCHED_AT_ONCE, pagesAt, timeOf, type Change, type Import } from './source';
export interface PairNames {
  consumer: string;
  provider: string;
}

/** A matrix row, without what is not needed. */
interface MatrixRow {
  version: string;
  publishedAt: string;
  result?: ListedResult;
}

interface ListedResult {
  key: string;
  /** What the other broker calls the content that it is for. */
  content?: string;
  url?: URL;
  providerVersion: string;
  success: boolean;
  verifiedAt: string;
}

interface WantedResult extends ListedResult {
  pact: CopiedPact;
  providerVersionId: number;
}

export async function listPairs({ source }: Import): Promise<PairNames[]> {
  const pairs: PairNames[] = [];
  for await (const page of pagesAt(source, fixedUrl(source.base, 'integrations'), 'integrations')) {
    pairs.push(
      ...page.map((pair) => ({
        consumer: pair.requireText('consumer', 'name'),
        provider: pair.requireText('provider', 'name'),
      })),
    );
  }
  return pairs;
}

/** The matrix is the only list of results that a Pact Broker has. It has no pages, so a long one is read by version. */
export async function copyResults(run: Import, pair: PairNames): Promise<void> {
  const all = await readRows(run, pair);
  if (all.length < ROW_LIMIT) return copyRows(run, pair, all);
  for (const version of await run.store.read((session) =>
    findVersionsToCopyResultsOf(session, pair.consumer, pair.provider),
  )) {
    const rows = await readRows(run, pair, version);
    if (rows.length >= ROW_LIMIT)
      run.note({
        warning: `Only the newest ${ROW_LIMIT} results of ${pair.provider} for ${pair.consumer} ${version} were copied.`,
      });
    await copyRows(run, pair, rows);
  }
}

async function readRows({ source }: Import, { consumer, provider }: PairNames, version?: string): Promise<MatrixRow[]> {
  const url = fixedUrl(source.base, 'matrix');
  const chosen = version === undefined ? '' : `&q[][version]=${encodeURIComponent(version)}`;
  url.search = `q[][pacticipant]=${encodeURIComponent(consumer)}${chosen}&q[][pacticipant]=${encodeURIComponent(provider)}&limit=${ROW_LIMIT}`;
  const rows = (await source.get(url)).requireList('matrix');
  // Two applications may consume each other, and the rows of both directions count toward the limit.
  return rows.map((row) =>
    row.text('consumer', 'name') === consumer ? rowOf(row, source.base) : { version: '', publishedAt: '' },
  );
}

function rowOf(row: Resource, base: URL): MatrixRow {
  const pact = {
    version: row.requireText('consumer', 'version', 'number'),
    publishedAt: timeOf(row, 'pact', 'createdAt'),
  };
  if ((row.value('verificationResult') ?? null) === null) return pact;
  const href = row.text('verificationResult', '_links', 'self', 'href') ?? '';
  const [, content, number] = /\/pact-version\/([^/]+)\/(?:.*\/)?verification-results\/(\d+)$/.exec(href) ?? [];
  const [success, verifiedAt] = [
    row.value('verificationResult', 'success') === true,
    timeOf(row, 'verificationResult', 'verifiedAt'),
  ];
  const providerVersion = row.requireText('provider', 'version', 'number');
  return {
    ...pact,
    result: {
      key: number ?? `${verifiedAt} ${success}`,
      content,
      url: number === undefined ? undefined : linkedUrl(base, href),
      providerVersion,
      success,
      verifiedAt,
    },
  };
}

async function copyRows(run: Import, pair: PairNames, rows: MatrixRow[]): Promise<void> {
  const wanted = new Map<string, WantedResult>();
  for (const [version, its] of groupBy(rows, (row) => row.version)) {
    const pact = version === '' ? undefined : await currentPact(run, { ...pair, version }, its[0]);
    if (pact === undefined) continue;
    await run.store.read(async (session) => {
      for (const { result } of its) {
        const name = `${pact.contentId} ${result?.providerVersion} ${result?.key}`;
        if (result === undefined || wanted.has(name) || (result.content ?? pact.key) !== pact.key) continue;
        // A version that is not here was cleaned, or is newer than the list that was copied.
        const providerVersionId = (await findVersionIds(session, pact.providerId, [result.providerVersion])).get(
          result.providerVersion,
        );
        if (
          providerVersionId === undefined ||
          (await hasImportedResult(session, pact.contentId, providerVersionId, result.key))
        )
          continue;
        wanted.set(name, { ...result, pact, providerVersionId });
      }
    });
  }
  for (const some of chunksOf([...wanted.values()].sort(byAge), FETCHED_AT_ONCE)) {
    const details = await Promise.all(some.map(async ({ url }) => url && run.source.get(url).catch(unlessNotFound)));
    const changes = await run.store.write(async (session) => {
      const made: Change[] = [];
      for (const [index, result] of some.entries())
        made.push(await saveImportedResult(session, result, details[index]));
      return made;
    });
    changes.forEach(run.note);
  }
}

/** The copy of a version's pact, fetched again if the row shows that it may have been overwritten since. */
async function currentPact(
  run: Import,
  name: PactName,
  { publishedAt, result }: MatrixRow,
): Promise<CopiedPact | undefined> {
  const find = async (session: Session): Promise<CopiedPact | undefined> =>
    (await findCopiedPacts(session, name.consumer, [name.version])).find(
      ({ provider, key }) => provider === name.provider && key !== null,
    );
  const known = await run.store.read(find);
  if (
    known === undefined ||
    (result?.content === undefined ? publishedAt <= known.publishedAt : result.content === known.key)
  )
    return known;
  for (const pact of await fetchPact(run, name)) {
    run.note(
      await run.store.write(async (session) =>
        savePact(session, await requireVersion(session, { application: name.consumer, version: name.version }), pact),
      ),
    );
  }
  return run.store.read(find);
}

/** Times there are whole seconds, so a result's number decides within one. */
function byAge(a: { verifiedAt: string; key: string | null }, b: { verifiedAt: string; key: string | null }): number {
  return compareText(a.verifiedAt, b.verifiedAt) || Number(a.key) - Number(b.key) || 0;
}

async function saveImportedResult(
  session: Session,
  result: WantedResult,
  details: Resource | undefined,
): Promise<Change> {
  const { pact, providerVersionId, key, verifiedAt } = result;
  const [testResults, verifiedBy] = [details?.value('testResults'), details?.value('verifiedBy')];
  const { json, consumer } = readPactDocument({
    source: 'A stored pact',
    text: await readPactText(session, pact.documentId),
  });
  const interactions = namedOutcomes(testResults, json);
  const success = result.success && interactions.every((interaction) => interaction.success);
  const ids = interactionsIn(json).map(interactionIdOf);
  const tested = ids.filter((id) => interactions.some((outcome) => outcome.id === id)).length;
  // As for a result that is published here: the official verifiers report a pass when a filter left out the rest.
  if (success && tested > 0 && tested < ids.length) {
    return {
      warning: `A pass of ${pact.provider} ${result.providerVersion} for ${consumer} ${pact.version} was not copied, because it covers only ${tested} of ${ids.length} interactions. Verify that version again.`,
    };
  }
  const outcome = { contentId: pact.contentId, providerVersionId, success, isByOther: !isHandfast(verifiedBy) };
  const counting = await findCountingResult(session, pact.contentId, providerVersionId);
  await insertResult(session, {
    ...outcome,
    isWip: false,
    interactions,
    buildUrl: details?.text('buildUrl'),
    details: stringifyJson({ testResults: testResults ?? null, verifiedBy: verifiedBy ?? null }),
    origin: { key, verifiedAt },
    outrankedBy: counting && byAge(counting, result) > 0 ? counting.id : await findFullerResult(session, pact, outcome),
  });
  return { added: 'result' };
}
