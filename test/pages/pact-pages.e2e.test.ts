import type { RequestListener } from 'node:http';
import { handfast, interaction, pactFile, reportOf, rule, serve } from '../verify/support';
import { verifyWithPactJs } from './pact-js-verifier';
import { answering, expectAll, JSON_TYPE, PAIR, startPair, wordsOf } from './pact-support';
import { visit } from './site-support';

// The process that renders pacts is started once, with the environment of that moment.
process.env.HANDFAST_SECRET_NAMES = 'pin, -session';

const regex = (pattern: string): object => rule({ match: 'regex', regex: pattern });
const TYPE = rule({ match: 'type' });

describe("a pact's page", () => {
  test('gives the rules of query values, headers and the fields of a form', async () => {
    const { publish, read } = await startPair();
    const request = {
      method: 'POST',
      query: { tag: ['a', 'b'], sort: ['name', 'up'], lang: ['en'], with: ['x'], size: ['1'], id: ['7'] },
      headers: { 'X-Theme': 'dark', 'X-Trace': '1', 'Content-Type': 'application/x-www-form-urlencoded' },
      body: 'age=27&role=a&role=b&note=',
      matchingRules: {
        query: {
          '$.tag[0]': regex('\\w'),
          '$.tag[1]': regex('\\w'),
          '$.sort[1]': regex('up|down'),
          lang: rule({ match: 'eachValue', rules: [{ match: 'regex', regex: '..' }] }),
          with: rule({ match: 'arrayContains', variants: [{ index: 0, rules: {} }] }),
          size: { combine: 'OR', matchers: [{ match: 'integer' }, { match: 'regex', regex: 'all' }] },
        },
        header: { '$.x-theme[0]': regex('light|dark') },
        body: { '$.age': rule({ match: 'integer' }), '$.role': rule({ match: 'type', min: 2 }) },
      },
      generators: {
        header: { 'x-trace': { type: 'Uuid' } },
        query: { '$.id[0]': { type: 'ProviderState', expression: '${id}' } },
      },
    };
    const whole = { query: 'a=1&b=2', matchingRules: { '$.query': { regex: 'a=\\d&b=\\d' } } };
    await publish('1', [interaction('a', { request }), interaction('b', { request: whole })]);
    expectAll(await read(`${PAIR}/latest`), [
      'tag: a, b each: text that matches /\\w/',
      'sort: [ name, exactly this up text that matches /up|down/ ]',
      'lang: en each: text that matches /../; any number of values',
      'with: x exactly this; among any other values',
      'size: 1 any integer, or text that matches /all/',
      'id: 7 from the state, as ${id}',
      'X-Theme: dark text that matches /light|dark/',
      'X-Trace: 1 generated for each run',
      'age: 27 any integer',
      'role: a, b each: any string; at least 2 values',
      'note: (empty) exactly this',
      'Query a=1&b=2 text that matches /a=\\d&b=\\d/',
    ]);
  });

  test('shows XML with its rules, also where no header names its type', async () => {
    const { publish, read } = await startPair();
    const body =
      '<shop xmlns="urn:shop"><item id="1" token="leak-1"><name>Mug</name></item><password>leak-2</password></shop>';
    const rules = { "$.shop.item['@id']": regex('\\d+'), "$.shop.item.name['#text']": TYPE };
    await publish('1', [interaction('a', { response: { body, matchingRules: { body: rules } } })]);
    const text = await read(`${PAIR}/latest`);
    expectAll(text, [
      '<shop> in the namespace urn:shop <item> @id: "1" text that matches /\\d+/',
      '<name>Mug</name> any string </item> <password>(hidden)</password> exactly this </shop>',
    ]);
    expect(text).not.toContain('leak');
  });

  test('links branches, and a build only by http or https', async () => {
    const { publish, markupOf, read, story } = await startPair();
    await publish('1', [interaction('a')], { branch: 'feat/a&b', buildUrl: 'https://ci.example/1' });
    await publish('2', [interaction('a')], { buildUrl: 'javascript:alert(1)' });
    await story.verify('web 1', 'shop 7', true, { providerBranch: 'trunk' });
    const page = await markupOf(`${PAIR}/version/1`);
    expectAll(page, ['href="https://ci.example/1"', '>trunk</a>']);
    const [, branch = ''] = /href="([^"#]*)[^"]*">feat\/a&amp;b<\/a>/.exec(page) ?? [];
    expect(await read(branch)).toContain('feat/a&b');
    expect(await markupOf(`${PAIR}/version/2`)).not.toContain('href="javascript');
  });
});

describe('credentials', () => {
  const ordinary = { sessionType: 'browser', token_type: 'Bearer', signatureRequired: 'always' };
  const login = interaction('login', {
    request: { path: '/reset-password', headers: { Authorization: 'Bearer expired', 'X-Api-Key': 'k3y-leak' } },
    response: {
      headers: { ...JSON_TYPE, 'access-control-allow-credentials': 'true' },
      body: { ...ordinary, password: 'password', error: 'expired in the browser', echo: 'sent k3y-leak' },
    },
  });
  const app: RequestListener = (_, response) => {
    const body = { sessionType: 'mobile', token_type: 'Basic', signatureRequired: 'never', password: 'pw-leak' };
    response
      .writeHead(200, { ...JSON_TYPE, 'access-control-allow-credentials': 'false' })
      .end(JSON.stringify({ ...body, error: 'expired on the mobile', echo: 'got k3y-leak' }));
  };
  const SHOWN = ['"mobile"', '"Basic"', '"never"', '"false"', '"expired on the mobile"', 'got (hidden)'];

  test('are all that is hidden on the pages', async () => {
    const { publish, read, server, resultAddress } = await startPair();
    await publish('1', [login]);
    const broker = { brokerBaseUrl: server.url };
    await reportOf({ app, provider: 'shop', broker, providerVersion: '7', publishResults: true });
    const [pact, result] = [await read(`${PAIR}/latest`), await read(await resultAddress())];
    expectAll(pact, [
      ...Object.entries(ordinary).map(([name, value]) => `"${name}": "${value}"`),
      'access-control-allow-credentials: true',
      'GET /reset-password',
      '"expired in the browser"',
      'Authorization: (hidden)',
      '"password": "(hidden)"',
    ]);
    expectAll(result, SHOWN);
    expect(pact + result).not.toContain('leak');
  });

  test('go by the names that the user adds or takes away', async () => {
    const { publish, read } = await startPair();
    await publish('1', [answering('a', { pin: '4711', session: 'morning' })]);
    expectAll(await read(`${PAIR}/latest`), ['"pin": "(hidden)"', '"session": "morning"']);
  });

  test('are all that is hidden in the terminal', async () => {
    const { stdout, stderr } = await handfast(['verify', pactFile([login]), '--provider-base-url', await serve(app)]);
    expectAll(stdout + stderr, SHOWN);
    expect(stdout + stderr).not.toContain('leak');
  });

  test('are hidden in XML that a provider sends', async () => {
    const headers = { 'Content-Type': 'application/xml' };
    const body = (secret: string): string => `<user token="${secret}"><password>${secret}</password></user>`;
    const report = await reportOf({
      pacts: [
        pactFile([
          interaction('a', { response: { headers, body: body('leak-1') } }),
          interaction('b', { response: { status: 201 } }),
        ]),
      ],
      app: ({ url }, response) =>
        response.writeHead(200, url === '/a' ? headers : { 'Content-Type': 'text/xml' }).end(body('leak-2')),
    });
    expect(report.interactions.map(({ mismatches }) => mismatches.length)).toEqual([2, 1]);
    expect(JSON.stringify(report)).not.toContain('leak');
  });
});

describe('the page of changes', () => {
  const withField = (field: string): object[] => [answering('a', { [field]: 1 })];

  test('follows the branch, and offers the main branch and each environment', async () => {
    const { publish, read, story, server } = await startPair();
    await publish('1', withField('live'));
    await story.deploy('web 1');
    await publish('2', withField('main'));
    await publish('3', withField('feature'), { branch: 'feat' });
    await publish('4', withField('main'));
    await publish('5', withField('feature'), { branch: 'feat' });
    expectAll(await read(`${PAIR}/diff?to=4`), [
      'Before 2 main',
      'Nothing changed',
      'its predecessor 2 the last other content 1 production 1',
    ]);
    expectAll(await read(`${PAIR}/diff?to=3`), ['Before 2 main', 'After 3 feat', '$.feature in the response (added)']);
    expectAll(await read(`${PAIR}/diff`), ['Before 3 feat', 'After 5 feat', 'main 4 production 1']);
    expectAll(await read(`${PAIR}/diff?from=1&to=5`), ['Before 1 main live in production', '$.live']);
    expect(await read(`${PAIR}/diff?to=1`)).toContain('No earlier version has a pact');
    const previousOf = async (version: string) =>
      (await server.call('GET', `${PAIR}/version/${version}/diff/previous-distinct`)).json.previousVersion;
    expect([await previousOf('4'), await previousOf('5')]).toEqual(['1', '2']);
    for (const query of ['from=9', 'to=9']) expect((await visit(server, `${PAIR}/diff?${query}`)).status).toBe(404);
  });

  test("does not show a feature branch's additions as removed from an unchanged main branch", async () => {
    const { publish, read } = await startPair();
    await publish('1', withField('a'));
    await publish('2', [...withField('a'), interaction('new')], { branch: 'feat' });
    await publish('3', withField('a'));
    expect(await read(`${PAIR}/version/3/diff/previous-distinct`)).toContain('all have the same content');
  });
});

describe("a verification's page", () => {
  const twins = ['one', 'two', 'three'].map((state, index) =>
    interaction('a product', {
      given: state,
      request: { path: `/products/${index}`, query: { full: ['yes'], token: ['leak-1'] } },
      response: { headers: { 'X-Stock': '2' } },
    }),
  );
  const app: RequestListener = ({ url = '' }, response) =>
    void response.writeHead(200, url.startsWith('/products/1') ? {} : { 'X-Stock': '2' }).end();

  test.each(['a server', 'the embedded database', 'pact-js'])(
    'says which interaction of one description failed, through %s',
    async (way) => {
      const { publish, read, markupOf, server, story, resultAddress } = await startPair();
      await publish('1', twins);
      await story.deploy('web 1');
      await publish('2', twins.toReversed(), { branch: 'feat' });
      const broker = way === 'a server' ? { brokerBaseUrl: server.url } : { database: server.database };
      const publishing = { provider: 'shop', providerVersion: '7', providerBranch: 'trunk', publishResults: true };
      if (way === 'pact-js') await verifyWithPactJs(server.url, await serve(app));
      else await reportOf({ app, broker, ignoreStates: true, ...publishing });
      const page = await markupOf(await resultAddress());
      expect(wordsOf(page)).toMatch(
        /header\.X-Stock Expected .*? − expected ("2"|a header 'X-Stock') \+ actual \(missing\)/,
      );
      expectAll(wordsOf(page), [
        'Failed: 1 of 3 interactions',
        'Consumer versions 2 feat 1 main live in production Provider version 7 trunk',
        'Failed a product In the pact Given two GET /products/1?full=yes&token=(hidden)',
        'Passed a product Given three GET /products/2',
      ]);
      expect(page).not.toContain('leak');
      const [, address = ''] = /href="([^"#]*)[^"]*">In the pact/.exec(page) ?? [];
      const one = await read(address);
      expect([one.match(/Given \w+/g), one]).toEqual([
        ['Given two'],
        expect.stringContaining('Show all 3 interactions'),
      ]);
    },
    60_000,
  );

  test("gives the two sides of each of pact-js's sentences, and hides credentials", async () => {
    const { publish, read, server, resultAddress } = await startPair();
    const response = {
      headers: { ...JSON_TYPE, 'X-Shop': 'one', 'Set-Cookie': 'id=leak-1', 'X-Auth-Token': 'leak-2' },
      body: { gone: 1, name: 'a', token: 'leak-3', sessionType: 'web', list: [1, 2], day: '2020-01-01' },
      matchingRules: {
        body: { '$.list': rule({ match: 'type', min: 2 }), '$.day': rule({ match: 'date', format: 'yyyy-MM-dd' }) },
      },
    };
    const text = { status: 201, headers: { 'Content-Type': 'text/plain' }, body: 'hi' };
    await publish('1', [interaction('a', { response }), interaction('b', { response: text })]);
    const sent = JSON.stringify({ name: 'b', token: 'leak-4', sessionType: 'app', list: [1], day: 'x' });
    const headers = { ...JSON_TYPE, 'X-Shop': 'two', 'Set-Cookie': 'id=leak-5' };
    await verifyWithPactJs(server.url, await serve((_, reply) => reply.writeHead(200, headers).end(sent)));
    const page = await read(await resultAddress());
    expectAll(page, [
      '− expected gone + actual (missing)',
      "− expected 'a' + actual 'b'",
      "− expected 'web' + actual 'app'",
      '− expected minimum size of 2 + actual [1]',
      "− expected match a date pattern of 'yyyy-MM-dd' + actual 'x'",
      "− expected 'one' + actual 'two'",
      "Expected a header 'X-Auth-Token' but was missing + actual (missing)",
      '− expected 201 + actual 200',
      "− expected 'text/plain' + actual 'application/json'",
    ]);
    expect(page).not.toContain('leak');
  }, 60_000);

  test("reads an earlier release's result, which has no ids and a missing header as an empty one", async () => {
    const { publish, read, story, resultAddress } = await startPair();
    await publish('1', twins);
    const failure = {
      description: 'a product',
      success: false,
      mismatches: [{ path: 'header.X-Stock', message: "Expected a header 'X-Stock' but was missing" }],
      sides: [{ expected: JSON.stringify('"2"'), actual: '""' }],
    };
    await story.verify('web 1', 'shop 7', false, { interactions: [failure] });
    expectAll(await read(await resultAddress()), [
      'The pact has 3 interactions with this description',
      '− expected "2" + actual (missing)',
    ]);
  });

  test('says so when a result has no details', async () => {
    const { publish, read, server } = await startPair();
    await publish('1', twins);
    const target = (await server.call('GET', `${PAIR}/latest`)).json._links['pb:publish-verification-results'].href;
    for (const [success, testResults] of [[false], [false, []], [true], [true, null]]) {
      const { json } = await server.call('POST', target, { success, providerApplicationVersion: '7', testResults });
      expect(await read(json._links.self.href)).toContain(
        `This result has no details The verifier said that the pact ${success ? 'passed' : 'failed'}`,
      );
    }
  });

  test("marks a pass that did not check the consumer's schemas, as the pact's page does", async () => {
    const { publish, read, server } = await startPair();
    const handfastLayer = { version: 1, response: [{ at: ['body'], schema: { type: 'object' }, example: {} }] };
    await publish('1', [{ ...answering('a', {}), comments: { handfast: handfastLayer } }]);
    const target = (await server.call('GET', `${PAIR}/latest`)).json._links['pb:publish-verification-results'].href;
    const { json } = await server.call('POST', target, { success: true, providerApplicationVersion: '7' });
    for (const address of [json._links.self.href, `${PAIR}/latest`])
      expect(await read(address)).toContain('Passed schemas not checked');
  });
});
