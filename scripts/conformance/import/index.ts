import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { openStore } from '../../../src/broker/database/open-store';
import { importBroker } from '../../../src/broker/import';
import { DEFAULT_SETTINGS } from '../../../src/broker/server/settings';
import { startServer } from '../../../src/broker/server/start';
import { isObject, type Json } from '../../../src/support/json';
import type { CaseResult, Suite } from '../suite';
import type { RecordedRead } from './recorded-broker';
import { serveRecording } from './recorded-broker';

interface Verdict {
  path: string;
  pactBroker: boolean | null;
  yesAfterImport: boolean;
}

/** Imports a real Pact Broker's recorded answers, and then puts the same questions to a server on the copy. */
export const importSuite: Suite = async (dataFolder) => {
  const read = <T>(file: string): T[] => JSON.parse(readFileSync(join(dataFolder, 'pact-broker', file), 'utf8')) as T[];
  const [reads, verdicts] = [read<RecordedRead>('api-reads.json'), read<Verdict>('verdicts.json')];
  const answers = verdicts.map(({ path, pactBroker }) => ({
    request: { path },
    response: { status: 200, body: { summary: { deployable: pactBroker } } },
  }));
  const source = await serveRecording([...reads, ...answers]);
  const folder = mkdtempSync(join(tmpdir(), 'handfast-import-'));
  const database = join(folder, 'broker.db');
  const store = await openStore(database, { create: true });
  const server = await startServer({ ...DEFAULT_SETTINGS, port: 0, database }, () => undefined);
  const get = (path: string): Promise<Response> =>
    fetch(server.url + path, { headers: { Accept: 'application/hal+json' } });
  try {
    const [first, second] = [await importBroker(store, source.url, {}), await importBroker(store, source.url, {})];
    const results: CaseResult[] = [
      caseOf('all 16 results arrive', first.added.result === 16, first.added),
      caseOf('both masked secrets are listed', first.warnings.length === 2, first.warnings),
      caseOf(
        'both brokers answer for all that is live',
        first.comparisons.every(({ here, there }) => there !== undefined && (there || !here)),
        first.comparisons,
      ),
      caseOf(
        'a second run brings nothing',
        Object.values(second.added).every((count) => count === 0),
        second.added,
      ),
    ];
    for (const { path, yesAfterImport } of verdicts) {
      const { summary } = (await (await get(path)).json()) as { summary: { deployable: boolean | null } };
      results.push(caseOf(path, (summary.deployable === true) === yesAfterImport, summary));
    }
    // The hashes of contents and the numbers of results are each broker's own, and are reached by links.
    for (const { request, response } of reads.filter(({ request }) => !request.path.includes('/pact-version/'))) {
      const answer = await get(request.path);
      const differences =
        answer.status === response.status
          ? differencesOf(response.body, (await answer.json()) as Json, '')
          : [`status ${answer.status}`];
      results.push(judged(request.path, differences));
    }
    return results;
  } finally {
    source.close();
    await Promise.all([server.stop(), store.close()]);
    rmSync(folder, { recursive: true, force: true });
  }
};

function caseOf(name: string, isRight: boolean, shown: object): CaseResult {
  return { name, failure: isRight ? undefined : JSON.stringify(shown) };
}

/** What is known to differ, by the end of its place in the answer. */
const KNOWN: [place: RegExp, reason: string][] = [
  [
    /^\.(matrix has|summary\.(deployable|failed|unknown))/,
    "Asked about two bare names, the gate adds a row for the provider's newest version where it has no result, and shows only the result that counts.",
  ],
  [/^\.(summary\.reason|notices)/, 'Explanations are in our own words.'],
  [
    /^\.matrix.*(\.latest|environments\[]\.\w+) is missing/,
    'A matrix row gives only the names of branches, tags and environments.',
  ],
  [/\._id differs/, "An interaction's _id is each broker's own."],
  [
    /(updatedAt|latest-version|\.title) is missing/,
    'Left out: when a version or a branch was last touched, and deprecated fields.',
  ],
  [/contacts.*details\.slack/, 'Of a contact, only the name and the email address are kept.'],
  [/^\.request\./, "A webhook's masked secrets are not imported, and more of its request is hidden."],
];

function reasonOf(difference: string): string | undefined {
  return KNOWN.find(([place]) => place.test(difference))?.[1];
}

function unexplained(differences: string[]): string[] {
  return [...new Set(differences.filter((difference) => reasonOf(difference) === undefined))];
}

function judged(name: string, differences: string[]): CaseResult {
  const unknown = unexplained(differences);
  return unknown.length > 0 ? { name, failure: unknown.join('\n') } : { name, exception: differences.map(reasonOf)[0] };
}

/** The places of what their answer has and ours lacks or has otherwise. Links and times are each broker's own. */
function differencesOf(theirs: Json | undefined, ours: Json | undefined, place: string): string[] {
  if (/\._links$/.test(place)) return [];
  if (ours === undefined) return theirs === null ? [] : [`${place} is missing`];
  if (isObject(theirs) && isObject(ours))
    return Object.keys(theirs).flatMap((key) => differencesOf(theirs[key], ours[key], `${place}.${key}`));
  if (Array.isArray(theirs) && Array.isArray(ours)) {
    if (theirs.length !== ours.length) return [`${place} has another length`];
    // In any order.
    return theirs.flatMap(
      (item) =>
        ours
          .map((other) => differencesOf(item, other, `${place}[]`))
          .sort((a, b) => unexplained(a).length - unexplained(b).length || a.length - b.length)[0] ?? [],
    );
  }
  return theirs === ours || /At$/.test(place) ? [] : [`${place} differs`];
}
