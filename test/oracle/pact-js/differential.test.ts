// The same tests on pact-js and on handfast/pact. docs/reference/engine-differences.md lists each difference that is expected here.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import * as theirMatchers from '@pact-foundation/pact/src/dsl/matchers';
import { buildSync } from 'esbuild';
import { MatchersV2 } from 'handfast/pact';
import RandExp from 'randexp';
import { jsonOf } from '../../../src/core/pact/body';
import { readPact } from '../../../src/core/pact/read';
import { toText } from '../../../src/support/bytes';
import { ROOT, run, scratchFolder } from '../../support/recording';
import consumers from './consumers';
import providers from './providers';

const folder = scratchFolder();
const door = join(folder, 'door.js');
const outcomes = {};

async function outcomesOf(library: string, scenarios: string) {
  const file = join(scratchFolder(), 'outcomes.json');
  const capped = ['-c', 'ulimit -d 3000000; exec "$@"', 'sh', process.execPath, join(__dirname, 'run.js')];
  const env = { ...process.env, NODE_PATH: join(ROOT, 'node_modules') };
  const { code, output } = await run('sh', [...capped, library, scenarios, file], { env });
  if (code !== 0) throw new Error(output);
  return JSON.parse(readFileSync(file, 'utf8'));
}

beforeAll(async () => {
  const entryPoints = [join(ROOT, 'src/integrations/pact/index.ts')];
  buildSync({ entryPoints, outfile: door, bundle: true, platform: 'node', packages: 'external', logLevel: 'error' });
  for (const scenarios of ['consumers', 'providers']) {
    const theirs = await outcomesOf('@pact-foundation/pact', scenarios);
    const ours = await outcomesOf(door, scenarios);
    for (const name of Object.keys(ours)) outcomes[name] = { theirs: theirs[name], ours: ours[name] };
  }
}, 120_000);

/** pact-js passes these wrongly. */
const STRICTER = {
  'V3: an example that breaks its rule': /breaks its own rule/,
  'V3: equal requests under two descriptions, of which one is sent': /Never sent: GET \/things \("b"\)/,
  'V3: null for a pattern': /\$\.a: .*null/,
  'a state that throws': /set ignoreStateErrors: true/,
  'a state without a handler': /set ignoreMissingStates: true/,
};

/** pact-js fails these, although its documentation allows them. */
const MENDED = {
  'V2: a string query with escapes and repeats': { status: 200, body: '' },
  'V2: a string query with a space': { status: 200, body: '' },
  'V2: verify twice, with interactions from a hook before all tests': ['', '', '', null],
  'V2: removeInteractions': { status: 200, body: '' },
  'V2: TLS': 200,
  'V3: TLS': 200,
  'V4: TLS': 200,
  'a filter that changes the body': ['string', ['POST', '/things', { body: { a: 1, b: 2 } }]],
  'V3: eachLike in a query': { status: 200, body: '' },
  'V4: a complete request': { status: 200, type: 'application/json', body: { a: 1 } },
};

/** Both pass. Each turns pact-js's outcome into Handfast's, so that all else is still compared. */
const OTHERWISE = {
  'V2: CORS': ({ seen }) => (seen[0] = true),
  'V2: finalize without verify': (outcome) => (outcome.meaning = meaningOf(outcomes['V2: CORS'].theirs.pact)),
  'V2: the Interaction class, a path pattern and a query object': ({ seen, meaning }) => {
    seen.type = 'text/plain';
    Object.assign(meaning[0].parts[1], { headers: PLAIN_TEXT, body: 'made' });
  },
  'V3: text, a form and JSON as a string': ({ seen, meaning }) => {
    [seen[0].body, seen[1].type] = ['ho', 'text/plain'];
    Object.assign(meaning[1].parts[1], { headers: PLAIN_TEXT, body: 'bare' });
    Object.assign(meaning[4].parts[1], { body: 'ho', rules: { 'body $': [{ match: 'regex', regex: '\\w+' }] } });
  },
  'V3: values from states, and links to the mock': ({ meaning }) =>
    (meaning[0].parts[0].rules['path '] = [{ match: 'regex', regex: '/things/[^/]+' }]),
  'V3: a body beside 204': ({ seen, meaning }) => {
    delete seen.type;
    Object.assign(meaning[0].parts[1], { headers: {}, body: undefined });
  },
  'V3: equal requests under two descriptions': ({ seen }) => (seen[1].status = 404),
  'V3: raw matching rules': ({ meaning: [{ parts }] }) => {
    parts[0].body = { n: 1 };
    parts[0].headers['Content-Type'] = ['application/json'];
  },
  'V4: asynchronous messages': ({ seen }) => (seen[1].metadata = {}),
  'V4: request and reply': ({ meaning }) => (meaning[0].parts[1].metadata.topic = 'replies'),
  'hooks and states, in their order': ({ seen }) => ([seen[4], seen[5]] = [seen[5], seen[4]]),
  'a states URL': ({ seen }) => seen.pop(),
};

const PLAIN_TEXT = { 'Content-Type': ['text/plain'] };

/** Handfast has patterns of its own for these. The last test holds them to pact-js's. */
const FORMATS = Object.keys(MatchersV2).filter((name) => name.endsWith('_FORMAT'));

function nameOfPattern(regex: string) {
  if (/^multipart\/form-data;.*boundary/.test(regex)) return 'any boundary';
  return FORMATS.find((name) => regex === MatchersV2[name] || regex === theirMatchers[name]) ?? regex;
}

/** What a pact asks, whichever way it spells that. */
function meaningOf(text: string | undefined) {
  const { interactions } = text === undefined ? { interactions: [] } : readPact(text, 'The pact');
  const body = (given) => (given?.bytes.length ? (jsonOf(given) ?? toText(given.bytes)) : undefined);
  const part = ({ body: http, contents, rules, generators, metadata, search: _, ...rest }) => ({
    ...rest,
    body: body(http ?? contents),
    metadata: { ...metadata, contentType: contents?.contentType },
    rules: rulesOf(rules),
    generators: Object.entries(generators).filter(([, all]) => Object.keys(all).length > 0),
  });
  const meanings = interactions.map(({ recordedAs: _, request, response, messages = [], ...rest }) => ({
    ...rest,
    parts: [request, response, ...messages].filter(Boolean).map(part),
  }));
  const key = ({ description, states }) => JSON.stringify([description, states]);
  return JSON.parse(JSON.stringify(meanings.sort((a, b) => key(a).localeCompare(key(b)))));
}

function rulesOf(categories) {
  const plain = ({ match, value, regex, ...rest }) => ({
    ...rest,
    match,
    regex: regex && nameOfPattern(regex),
    // Beside these, `value` is an example that nothing reads.
    value: match.startsWith('each') ? undefined : value,
  });
  const matchersOf = ({ matchers }) => [...new Map(matchers.map((one) => [JSON.stringify(one), plain(one)])).values()];
  const rules = Object.entries(categories).flatMap(([category, keyed]) =>
    Object.entries(keyed.matchers ? { '': keyed } : keyed).map(([key, rule]) => [
      `${category} ${category === 'body' ? key : key.replace(/^\$\.?|\[0\]$/g, '')}`,
      matchersOf(rule),
    ]),
  );
  return Object.fromEntries(rules);
}

const versionOf = (text) => JSON.parse(text).metadata.pactSpecification.version;
const alike = [...Object.keys(consumers), ...Object.keys(providers)].filter(
  (name) => !(name in STRICTER || name in MENDED),
);

test.each(alike)('%s', (name) => {
  const { theirs, ours } = outcomes[name];
  expect(ours.passed ? 'passed' : theirs.passed ? ours.error : 'failed').toBe(theirs.passed ? 'passed' : 'failed');
  const wanted = structuredClone({ seen: theirs.seen, meaning: meaningOf(theirs.pact) });
  OTHERWISE[name]?.(wanted);
  expect({ seen: ours.seen, meaning: meaningOf(ours.pact) }).toEqual(wanted);
  if (ours.pact && theirs.pact) expect(versionOf(ours.pact)).toBe(versionOf(theirs.pact));
});

test.each(Object.entries(STRICTER))('only pact-js passes: %s', (name, error) => {
  const { theirs, ours } = outcomes[name];
  expect(theirs).toMatchObject({ passed: true });
  expect(ours).toEqual({ passed: false, error: expect.stringMatching(error) });
});

test.each(Object.entries(MENDED))('only Handfast passes: %s', (name, seen) => {
  const { theirs, ours } = outcomes[name];
  expect(theirs).toMatchObject({ passed: false });
  expect({ ...ours, pact: undefined }).toEqual({ passed: true, seen });
});

test.each(FORMATS)("%s takes what pact-js's pattern does, and refuses other text", (name) => {
  // These take a stray character or an odd prefix, which nobody means.
  const isOdd = (text) =>
    ({ EMAIL_FORMAT: /[^\w.%+@-]|@.*[_%+@]/, ISO8601_DATE_FORMAT: /-$/, IPV6_FORMAT: /%|ffff:0/ })[name]?.test(text);
  const [theirs, ours] = [theirMatchers[name], MatchersV2[name]].map((source) => new RegExp(source));
  let seed = 1;
  const randInt = (from, to) => from + ((seed = (seed * 48271) % 2147483647) % (to - from + 1));
  const maker = Object.assign(new RandExp(theirs), { randInt, max: 4 });
  const samples = Array.from({ length: 500 }, () => maker.gen()).filter((text) => theirs.test(text) && !isOdd(text));

  expect(samples.length).toBeGreaterThan(50);
  expect(samples.filter((text) => !ours.test(text))).toEqual([]);
  expect(samples.filter((text) => ours.test(`${text} !`) || ours.test(`! ${text}`))).toEqual([]);
});
