import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { openStore } from '../../src/broker/database/open-store';
import { Checker } from '../../src/broker/documents/checker';
import { createToken } from '../../src/broker/access/tokens';
import { pactChanges } from '../../src/core/pact/changes';
import { contentHash } from '../../src/core/pact/content-identity';
import { ExactNumber, type JsonObject } from '../../src/support/json';
import type { Settings } from '../../src/verify/options';
import type { InteractionStatus } from '../../src/verify/report';
import { htmlReport } from '../../src/verify/report/html';
import { publishResults, type PactResults } from '../../src/verify/publish-results';
import { documentOf, Story } from '../broker/support';
import { startBroker, type TestBroker } from '../support/broker-server';
import { runs, seedOr } from '../support/search';
import { exactly, folderWith, interaction, pactText, reportOf, rule } from '../verify/support';
import { answering, expectAll, JSON_TYPE, PAIR, wordsOf } from './pact-support';

const MARKUP = '<img src=x onerror=alert(1)>';
const USAGE = '/pacticipants/shop/usage';

function textOf(page: string): string {
  expect(page).not.toContain('<img');
  return wordsOf(page);
}

let server: TestBroker;
let story: Story;

function withBroker(): void {
  beforeEach(async () => {
    server = await startBroker();
    story = await Story.begin(server.database);
  });
}

const open = (target: string, headers = {}) => server.call('GET', target, undefined, headers);
const browse = (target: string, headers = {}) =>
  fetch(new URL(target, server.url), { headers: { Accept: 'text/html', ...headers } });

async function read(target: string): Promise<string> {
  const response = await browse(target);
  expect(response.status).toBe(200);
  return textOf(await response.text());
}

const publish = (version: string, text: string) =>
  story.broker.publish({ version, branch: 'main', tags: ['live'], pacts: [{ source: 'pact.json', text }] });

describe('a pact', () => {
  withBroker();

  test('says what its rules require, at each of its addresses, and hides credentials', async () => {
    const body = {
      price: exactly('1.50'),
      [MARKUP]: MARKUP,
      items: [{ id: 1, sku: 'A' }],
      token: 'abc',
      echo: 'hunter2!',
    };
    const rules = {
      '$.items': rule({ match: 'type', min: 1 }),
      '$.items[*].sku': rule({ match: 'regex', regex: '\\w' }),
    };
    const asked = interaction(MARKUP, {
      given: { name: 'a user', params: { password: 'pw' } },
      request: { headers: { Authorization: 'Bearer hunter2!' } },
      response: { headers: JSON_TYPE, body, matchingRules: { body: rules } },
    });
    await publish('1', pactText([asked]));
    const content = (await open(`${PAIR}/latest`)).json._links['pb:pact-version'].href;
    const text = await read(content);
    expectAll(text, [
      '"price": 1.50, exactly this',
      `"${MARKUP}": "${MARKUP}"`,
      '"items": [ a list with a length of at least 1',
      '"id": 1, any number',
      '"sku": "A" text that matches /\\w/',
      'Given a user {"password":"(hidden)"}',
      '"token": "(hidden)"',
      'No version of shop has replayed',
    ]);
    expect(text).not.toContain('hunter2');
    for (const path of ['version/1', 'latest', 'latest/live', 'branch/main/latest'])
      expect(await read(`${PAIR}/${path}`)).toBe(text);
  });

  test("says what the consumer's schema requires, of messages too", async () => {
    const note = { type: 'string', maxLength: 9 };
    const id = { anyOf: [{ type: 'null' }, { type: 'integer', minimum: 1 }] };
    const schema = {
      type: 'object',
      properties: { id, note, kind: { type: 'string' }, tags: { type: 'array', items: { enum: ['a', 'b'] } } },
    };
    const example = { id: 1, kind: 'paid', tags: ['a'] };
    const message = {
      type: 'Asynchronous/Messages',
      description: 'paid',
      contents: { contentType: 'application/json', content: example },
      metadata: { signature: 'abc' },
      matchingRules: { body: { '$.kind': rule({ match: 'equality' }) } },
      comments: { handfast: { version: 1, response: [{ at: ['body'], schema, example }] } },
    };
    await publish('1', pactText([message], { version: '4.0' }));
    expectAll(await read(`${PAIR}/latest`), [
      'signature: "(hidden)"',
      '"id": 1, an integer, at least 1',
      '"kind": "paid", exactly this',
      '"tags": [ a list, not empty "a" one of "a", "b"',
      '"note": (absent) optional: a string, at most 9 characters',
    ]);
  });

  test('sums up big and binary bodies, and owns up to what it cannot read', async () => {
    const image = { contentType: 'image/png', encoded: 'base64', content: '/////w==' };
    const interactions = [
      interaction('image', { response: { body: image } }),
      answering('huge', { content: ['x'.repeat(300_000)] }),
      answering('long', { content: Array.from({ length: 300 }, (_, index) => index) }),
      interaction('grpc', { transport: 'grpc' }),
      interaction('later', { comments: { handfast: { version: 2 } } }),
    ];
    await publish('1', pactText(interactions, { version: '4.0' }));
    expectAll(await read(`${PAIR}/latest`), [
      '(4 bytes of image/png)',
      '(293 KB of application/json) too large',
      '… and 101 more',
      'cannot verify this It travels over grpc',
      'it has version 2',
    ]);
    await publish(
      '2',
      pactText([{ description: MARKUP, request: { headers: { Cookie: ['a=b'] } } }], { version: '9' }),
    );
    expectAll(await read(`${PAIR}/latest`), ['Handfast cannot read this pact', MARKUP, '"Cookie": [ "(hidden)" ]']);
  });

  test('that takes long to describe holds up no other request', async () => {
    const properties = Object.fromEntries(
      Array.from({ length: 40 }, (_, index) => [`^(a+)+${index}$`, { type: 'string' }]),
    );
    const body = { [`${'a'.repeat(60)}!`]: 'x' };
    const handfast = {
      version: 1,
      response: [{ at: ['body'], schema: { type: 'object', patternProperties: properties }, example: body }],
    };
    const slow = { ...interaction('slow'), response: { status: 200, body }, comments: { handfast } };
    await publish('2', pactText([slow]));
    const page = read(`${PAIR}/latest`).then(() => 'page');
    const others = (async () => {
      for (let turn = 0; turn < 5; turn += 1) await read('/pacticipants');
      return 'others';
    })();
    expect(await Promise.race([page, others])).toBe('others');
    await page;
  });

  test('has search and paging', async () => {
    await publish('1', pactText(Array.from({ length: 41 }, (_, index) => interaction(`thing${index + 10}`))));
    for (const query of ['page=2', 'search=THING50+get']) {
      const text = await read(`${PAIR}/latest?${query}`);
      expect(new Set(text.match(/thing\d+/g))).toEqual(new Set(['thing50']));
    }
    expect(await read(`${PAIR}/latest?search=nothing`)).toContain('No interaction matches');
  });
});

describe('what changed', () => {
  describe('as a page', () => {
    withBroker();
    const changesOf = (version: string) => `${PAIR}/version/${version}/diff/previous-distinct`;

    test('is measured from the last other content', async () => {
      const signed = (key: string) => interaction('signed', { request: { headers: { 'X-API-Key': key } } });
      await publish('1', pactText([answering('a', { price: 1 }), signed('first-key'), interaction('old')]));
      const newer = [interaction(MARKUP), signed('other-key'), answering('a', { price: exactly('1.0') })];
      await publish('2', pactText(newer));
      await publish('3', pactText(newer.toReversed()));
      await publish('4', pactText(newer, { version: '2.0.0' }));
      expect(await read(changesOf('1'))).toContain('nothing to compare with');
      const text = await read(changesOf('3'));
      expectAll(text, [
        'Before 1 ',
        '$.price in the response − before 1 exactly this + after 1.0',
        'header.X-API-Key in the request (another credential) − before (hidden) exactly this + after (hidden)',
        `+ Added ${MARKUP}`,
        '− Removed old',
      ]);
      expect(text).not.toContain('-key');
      expect(await read(changesOf('4'))).toContain('specification − before "3.0.0" + after "2.0.0"');
      expect((await open(changesOf('3'))).text).toContain('{"path":"$.response.body.price","before":1,"after":1.0}');
      expect((await open(changesOf('1'))).json).toEqual({ previousVersion: null });
    });
  });

  test('is nothing exactly when the contents are equal', () => {
    const value = fc.constantFrom<JsonObject[string]>(1, new ExactNumber('1.0'), '1', null, [], {}, [1, 2], [2, 1]);
    const item = fc.dictionary(fc.constantFrom('description', 'request', '__proto__'), value, { maxKeys: 2 });
    const list = fc.array(item, { maxLength: 3 });
    const metadata = value.map((pactSpecificationVersion) => ({ pactSpecificationVersion }));
    const pact = fc.record({ interactions: list, messages: list, metadata, other: value }, { requiredKeys: [] });
    const outcomes = new Set<boolean>();
    const holds = fc.property(
      pact,
      pact,
      fc.constantFrom(...(['interactions', 'messages', 'metadata', 'other'] as const)),
      (before, donor, key) => {
        const reordered = { ...before, ...(before.interactions && { interactions: before.interactions.toReversed() }) };
        const { [key]: _, ...rest } = reordered;
        const after = (key in donor ? { ...rest, [key]: donor[key] } : rest) as JsonObject;
        const { interactions, others } = pactChanges(before, after);
        const isSame = contentHash(before) === contentHash(after);
        outcomes.add(isSame);
        expect(interactions.length + others.length === 0).toBe(isSame);
        expect(interactions.filter(({ kind, fields }) => kind === 'changed' && fields.length === 0)).toEqual([]);
      },
    );
    fc.assert(holds, { seed: seedOr(7), numRuns: runs(250) });
    expect(outcomes.size).toBe(2);
  });
});

describe('a verification', () => {
  withBroker();

  test('shows the same diff in the broker and in the HTML report, until it is superseded', async () => {
    await publish('1', pactText([answering(MARKUP, { name: 'Mug', token: 'expected-secret', id: 1 })]));
    const html = join(folderWith(), 'report.html');
    await reportOf({
      app: (_, response) =>
        response.writeHead(200, JSON_TYPE).end(JSON.stringify({ name: MARKUP, token: 'real-secret' })),
      provider: 'shop',
      broker: { brokerBaseUrl: server.url },
      providerVersion: '7',
      publishResults: true,
      reports: { html },
    });
    const [address = ''] =
      /http[^"]*verification-results\/\d+/.exec(await (await browse(`${PAIR}/latest`)).text()) ?? [];
    const [page, report] = [await read(address), textOf(readFileSync(html, 'utf8'))];
    for (const text of [page, report]) {
      expectAll(text, ['✕ Failed: ', `− expected "Mug" + actual "${MARKUP}"`, '− expected 1 + actual (missing)']);
      expect(text).not.toContain('-secret');
    }
    expect(page).toContain('This is the result that counts');
    expect(report).toContain('PACT_DESCRIPTION=');
    await story.verify('web 1', 'shop 7', true);
    expectAll(await read(address), ['Superseded. Failed at the time', 'which passed']);
    expect(await read(`${PAIR}/latest`)).not.toContain('Failed');
    expect((await browse(`${address}x`)).status).toBe(404);
  });

  test('is published with a bounded number of bounded values', async () => {
    const found = { path: '$', message: 'It differs', expected: 'x'.repeat(5000), actual: 1 };
    const results = [{ status: 'failed', description: 'a', mismatches: Array(1000).fill(found) }];
    const publishResult = jest.fn();
    const all = [{ pact: { pact: { interactions: [] }, publishResult }, results }] as unknown as PactResults[];
    await publishResults(all, {} as Settings, true);
    const [{ mismatches, sides }] = publishResult.mock.calls[0][0].interactions;
    expect([sides[0].expected.length, mismatches.at(-1).message]).toEqual([
      1001,
      `${1000 - sides.length} more in the provider's build`,
    ]);
    expect(JSON.stringify({ mismatches, sides }).length).toBeLessThan(210_000);
  });

  test('shows whatever another verifier sent', async () => {
    await publish('1', pactText([interaction('a')]));
    const target = (await open(`${PAIR}/latest`)).json._links['pb:publish-verification-results'].href;
    const failing = (mismatch: object) => [{ success: false, mismatches: [mismatch] }];
    const cases: [testResults: unknown, shown: string][] = [
      [failing({ attribute: 'status', description: 'expected 200 but was 500' }), '− expected 200 + actual 500'],
      [failing({ attribute: 'header', identifier: 'Cookie', description: 'leak is not leaked' }), 'It is a credential'],
      [failing({ description: "Expected 'a' (String) to be equal to 1 (Integer)" }), "− expected 1 + actual 'a'"],
      [failing({ description: "Expected 'b' to match 'a+'" }), "− expected match 'a+' + actual 'b'"],
      [[{ success: false }], 'The verifier gave no reason'],
      [{ log: [MARKUP], password: 'leak' }, `"log": [ "${MARKUP}" ]`],
      [MARKUP, `What the verifier sent "${MARKUP}"`],
      [undefined, '✕ Failed'],
    ];
    for (const [testResults, shown] of cases) {
      const sent = { success: false, providerApplicationVersion: MARKUP, buildUrl: 'javascript:alert(1)', testResults };
      const page = await (await browse((await server.call('POST', target, sent)).json._links.self.href)).text();
      expect(textOf(page)).toContain(shown);
      expect(page).not.toMatch(/leak|href="javascript|Passed/);
    }
  });

  test('by a document lists its findings', async () => {
    await publish('1', pactText([interaction(MARKUP)]));
    const text = JSON.stringify({
      openapi: '3.1.0',
      info: { title: 'shop', version: '1' },
      paths: { '/other': { get: { responses: {} } } },
    });
    await story.broker.publishProviderContract({ provider: 'shop', version: '7', text });
    const hash = (await open(`${PAIR}/latest`)).json._links['pb:pact-version'].name;
    const page = await read(`/provider-contracts/provider/shop/version/7/consumer/web/pact-version/${hash}`);
    expectAll(page, ['The document breaks this pact', `${MARKUP} ✕ Breaks`]);
  });
});

describe('field usage', () => {
  withBroker();

  test('covers what is live and the main branch, and frees nothing while a pact cannot be read', async () => {
    for (const [version, field] of ['gone', 'price', MARKUP].entries())
      await publish(String(version), pactText([answering('a', { [field]: 1 })]));
    await story.deploy('web 1');
    const text = await read(USAGE);
    expectAll(text, ['GET /a web 1 2 production', '$.price in 200 web', `${MARKUP}'] in 200 web not live`]);
    expect(text).not.toContain('gone');
    expect((await open(USAGE)).json.operations).toMatchObject([{ name: 'GET /a' }]);
    expect(await read(`${USAGE}?search=price`)).toContain('In use: web relies on price');
    expect(await read(`${USAGE}?search=gone`)).toContain('Free to go');
    expect(await read(`${USAGE}?search=a,b`)).toContain('That is no field');
    expect(await read('/pacticipants/web/usage?search=price')).toContain('no contract with web to judge by');

    await publish('1', pactText([], { consumer: 'app', version: '9' }));
    expect(await read(`${USAGE}?search=gone`)).toContain('Cannot tell whether gone is free to go');
    expect((await open(`${USAGE}?search=gone`)).json.verdict).toBe('undecided');
  });

  test("takes names from the provider's document, and lists what only the document has", async () => {
    const response = { headers: JSON_TYPE, body: { price: 1 } };
    const request = { path: '/products/mug', query: { 'page[size]': ['1'] }, headers: { 'X-Shop': 'a' } };
    await publish('1', pactText([interaction('a', { request, response })]));
    const schema = { type: 'object', properties: { price: {}, weight: {} }, additionalProperties: false };
    const get = { responses: { 200: { description: 'A product', content: { 'application/json': { schema } } } } };
    await story.document('shop 1', documentOf(200, { paths: { '/products/{slug}': { get, put: get } } }));
    expect(await read(USAGE)).toMatch(
      /GET \/products\/{slug} web .*PUT \/products\/{slug} The whole operation GET \/products\/{slug} response \$\.weight/,
    );
    expect(await read(`${USAGE}?search=weight`)).toContain('Free to go');
    expect(await read(`${USAGE}?search=colour`)).toContain('The document has no field "colour"');
    expect((await open(`${USAGE}?search=colour`)).status).toBe(404);
    const links = (await (await browse(USAGE)).text()).match(/http[^"]*\?search=[^"]*/g) ?? [];
    expect(links).toHaveLength(5);
    for (const address of links) expect(await read(address)).toContain('In use');
  });

  test('frees nothing when its process is stopped', async () => {
    await story.publish('web 1', 'shop');
    const run = jest.spyOn(Checker.prototype, 'run').mockResolvedValue({ type: 'stopped', cause: 'took too long' });
    const response = await browse(`${USAGE}?search=price`).finally(() => run.mockRestore());
    expect([response.status, textOf(await response.text())]).toEqual([500, expect.stringContaining('took too long')]);
  });

  test("is for the provider's token, and a pair's pages for either side's", async () => {
    await story.publish('web 1', 'shop');
    await story.verify('web 1', 'shop 1', true);
    const content = (await open(`${PAIR}/latest`)).json._links['pb:pact-version'].href;
    const targets = [USAGE, content, `${PAIR}/version/1/diff/previous-distinct`, `${content}/verification-results/1`];
    const expected = { shop: [200, 200, 200, 200], web: [403, 200, 200, 200], bank: [403, 403, 403, 403] };
    const store = await openStore(server.database, { create: true });
    for (const [application, statuses] of Object.entries(expected)) {
      const { secret } = await createToken(store, { scope: 'read', application });
      const responses = await Promise.all(
        targets.map((target) => browse(target, { Authorization: `Bearer ${secret}` })),
      );
      expect(responses.map(({ status }) => status)).toEqual(statuses);
    }
    await store.close();
  });
});

describe('the HTML report', () => {
  test.each<[InteractionStatus[], boolean, string]>([
    [['passed'], true, '✓ Passed: shop satisfies every interaction'],
    [['passed', 'pending', 'skipped'], true, '? The run passed, with 2 interactions pending or skipped'],
    [['passed', 'error'], false, '? Not verified'],
    [['passed'], false, '? Not verified'],
    [[], true, '– There was nothing to verify'],
  ])('of %j with success %s says "%s"', (statuses, success, verdict) => {
    const result = {
      consumer: MARKUP,
      description: MARKUP,
      mismatches: [],
      states: [MARKUP],
      source: '',
      consumerVersions: [],
    };
    const interactions = statuses.map((status) => ({ ...result, status }));
    expect(textOf(htmlReport({ success, provider: 'shop', interactions, errors: [], notices: [] }))).toContain(verdict);
  });

  test('replaces an earlier one when the run cannot be judged', async () => {
    const html = join(folderWith(), 'report.html');
    writeFileSync(html, 'Passed');
    await reportOf({ pacts: [`${html}.json`], providerBaseUrl: 'not a URL', reports: { html } });
    const page = readFileSync(html, 'utf8');
    expect(page).toContain('http-equiv="Content-Security-Policy"');
    expect(textOf(page)).toMatch(/^(?!.*Passed).*Not verified: the run could not be judged/);
  });
});
