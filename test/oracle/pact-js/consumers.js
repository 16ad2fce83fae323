// Consumer tests that run unchanged on pact-js and on handfast/pact. Each gets the library and its options.
const { writeFileSync } = require('node:fs');
const https = require('node:https');
const { join } = require('node:path');

async function call(url, init) {
  const response = await fetch(url, init);
  const type = response.headers.get('content-type')?.split(';')[0];
  const text = await response.text();
  return { status: response.status, type, body: /^[[{]/.test(text) ? JSON.parse(text) : text };
}
const post = (url, body, type = 'application/json') =>
  call(url, {
    method: 'POST',
    headers: { 'content-type': type },
    body: type === 'application/json' ? JSON.stringify(body) : body,
  });
const secureCall = (url) =>
  new Promise((resolve, reject) =>
    https
      .get(`${url}/things`, { rejectUnauthorized: false }, (response) => resolve(response.resume().statusCode))
      .on('error', reject),
  );
const GET = { method: 'GET', path: '/things' };
const OK = { status: 200 };
const PNG = Buffer.from('89504e470d0a1a0a0000000d4948445200000001000000010806000000' + '1f15c489', 'hex');
const fileIn = (dir, name, bytes) => (writeFileSync(join(dir, name), bytes), join(dir, name));
const v3 = ({ PactV3 }, options, request, response, test) =>
  new PactV3(options).uponReceiving('a call').withRequest(request).willRespondWith(response).executeTest(test);
const v4 = ({ Pact }, options) => new Pact(options).addInteraction().uponReceiving('a call');
async function v2({ PactV2 }, options, interactions, test) {
  const provider = new PactV2(options);
  await provider.setup();
  try {
    for (const one of interactions) await provider.addInteraction(one);
    const seen = await test(provider.mockService.baseUrl, provider);
    await provider.verify();
    return seen;
  } finally {
    await provider.finalize();
  }
}
const plain = (more) => ({ state: 'a thing', uponReceiving: 'a call', withRequest: GET, willRespondWith: OK, ...more });
const allMatchers = (M) => ({
  like: M.like({ a: 1 }),
  each: M.eachLike({ n: M.integer(1) }, 2),
  least: M.atLeastLike('a', 1, 2),
  most: M.atMostLike(1.5, 3),
  between: M.constrainedArrayLike(M.boolean(), 1, 3),
  keys: M.eachKeyLike('k', { n: 1 }),
  scalars: [M.integer(), M.decimal(), M.number(), M.string(), M.equal('x'), M.includes('x'), M.nullValue()],
  times: [
    M.datetime("yyyy-MM-dd'T'HH:mm", '2020-01-02T03:04'),
    M.date('yyyy-MM-dd', '2020-01-02'),
    M.time('HH:mm', '03:04'),
  ],
  texts: { regex: M.regex(/\d+/, '12'), id: M.uuid(), link: M.url2('http://shop', ['things', M.regex('\\d+', '1')]) },
  some: M.arrayContaining({ kind: 'a', n: M.integer(1) }, { kind: 'b' }),
});
const QUERY = 'query Thing($id: ID!) {\n  thing(id: $id) { name }\n}';
const ask = (url) =>
  post(`${url}/graphql`, { operationName: 'Thing', query: QUERY.replaceAll('\n', ' '), variables: { id: '2' } });

module.exports = {
  'V2: matchers and repeats': (P, options) => {
    const M = P.MatchersV2;
    const body = {
      id: M.integer(),
      list: M.eachLike({ at: M.iso8601DateTime() }, { min: 2 }),
      mail: M.email(),
      ip: M.ipv4Address(),
    };
    const headers = { Authorization: M.term({ matcher: 'Bearer .+', generate: 'Bearer a' }) };
    const interaction = plain({
      withRequest: { ...GET, query: { a: '1', b: 'x' }, headers },
      willRespondWith: { ...OK, body },
    });
    const get = (url) => call(`${url}/things?b=x&a=1`, { headers: { authorization: 'Bearer b' } });
    return v2(P, options, [interaction], async (url) => [await get(url), await get(url)]);
  },
  'V2: the Interaction class, a path pattern and a query object': (P, options) => {
    const path = P.MatchersV2.term({ matcher: '/things/\\d+', generate: '/things/1' });
    const request = {
      method: 'POST',
      path,
      query: { tag: ['a', 'b'], n: P.MatchersV2.like('1') },
      body: { a: P.MatchersV2.like(1) },
    };
    const interaction = new P.Interaction()
      .given('a thing')
      .uponReceiving('a call')
      .withRequest(request)
      .willRespondWith({ status: 201, body: 'made' });
    return v2(P, options, [interaction], (url) => post(`${url}/things/7?tag=a&tag=b&n=2`, { a: 2 }));
  },
  'V2: a request that never comes': (P, options) => v2(P, options, [plain()], () => 'idle'),
  'V2: a wrong request': (P, options) =>
    v2(P, options, [plain()], async (url) => [(await call(`${url}/other`)).status, await call(`${url}/things`)]),
  'V2: written as V3': (P, options) => v2(P, { ...options, spec: 3 }, [plain()], (url) => call(`${url}/things`)),
  'V2: CORS': (P, options) =>
    v2(P, { ...options, cors: true }, [plain()], async (url) => {
      const headers = { origin: 'http://web', 'access-control-request-method': 'GET' };
      return [(await fetch(`${url}/things`, { method: 'OPTIONS', headers })).ok, await call(`${url}/things`)];
    }),
  'V2: GraphQL': (P, options) => {
    const interaction = new P.ApolloGraphQLInteraction()
      .uponReceiving('a call')
      .withOperation('Thing')
      .withQuery(QUERY)
      .withVariables({ id: P.MatchersV2.like('1') });
    return v2(
      P,
      options,
      [interaction.withRequest({ method: 'POST', path: '/graphql' }).willRespondWith({ ...OK, body: { data: null } })],
      ask,
    );
  },

  'V3: every matcher': (P, options) =>
    v3(P, options, GET, { ...OK, body: allMatchers(P.MatchersV3) }, async ({ url }) =>
      Object.keys((await call(`${url}/things`)).body).sort(),
    ),
  'V3: states, several interactions and addInteraction': ({ PactV3 }, options) =>
    new PactV3(options)
      .given('a thing', { id: 1 })
      .given('a user')
      .uponReceiving('first')
      .withRequest(GET)
      .willRespondWith({ ...OK, body: [1] })
      .addInteraction({
        states: [{ description: 'b', parameters: { n: 1 } }],
        uponReceiving: 'second',
        withRequest: { method: 'delete', path: '/things' },
        willRespondWith: { status: 204 },
      })
      .executeTest(async ({ url }) => [await call(`${url}/things`), await call(`${url}/things`, { method: 'DELETE' })]),
  'V3: values from states, and links to the mock': (P, options) => {
    const M = P.MatchersV3;
    const request = {
      method: 'GET',
      path: M.fromProviderState('/things/${id}', '/things/1'),
      query: { n: M.fromProviderState('${n}', '1') },
    };
    return v3(
      P,
      options,
      request,
      { ...OK, body: { self: M.url(['things', M.regex('\\d+', '1')]) } },
      async ({ url }) => (await call(`${url}/things/1?n=1`)).body.self.replace(url, 'MOCK'),
    );
  },
  'V3: a list of query values': (P, options) =>
    v3(
      P,
      options,
      { ...GET, query: { id: [P.MatchersV3.regex('\\d+', '1'), P.MatchersV3.regex('\\d+', '2')] } },
      OK,
      ({ url }) => call(`${url}/things?id=3&id=4`),
    ),
  'V3: matchers that differ in one list': (P, options) =>
    v3(P, options, { ...GET, query: { id: [P.MatchersV3.regex('\\d+', '1'), 'a'] } }, OK, ({ url }) =>
      call(`${url}/things?id=3&id=a`),
    ),
  'V3: eachLike in a query': (P, options) =>
    v3(P, options, { ...GET, query: { id: P.MatchersV3.eachLike('a') } }, OK, ({ url }) =>
      call(`${url}/things?id=x&id=y`),
    ),
  'V3: a list of header values': (P, options) =>
    v3(
      P,
      options,
      { ...GET, headers: { Accept: ['text/plain', 'text/html'] } },
      { ...OK, headers: { 'X-Id': P.MatchersV3.regex('\\d+', '1') } },
      ({ url }) => call(`${url}/things`, { headers: { accept: 'text/plain, text/html' } }),
    ),
  'V3: a pattern that fits only a part of its example': (P, options) =>
    v3(P, options, GET, { ...OK, body: { a: P.MatchersV3.regex('\\d', 'a1b') } }, ({ url }) => call(`${url}/things`)),
  'V3: an example that breaks its rule': (P, options) =>
    v3(P, options, GET, { ...OK, body: { a: P.MatchersV3.regex('\\d', 'a') } }, ({ url }) => call(`${url}/things`)),
  'V3: decimal of a whole number': (P, options) =>
    v3(
      P,
      options,
      GET,
      {
        ...OK,
        body: {
          a: P.MatchersV3.decimal(1),
          none: P.MatchersV3.eachLike({ a: 1 }, 0),
          at: new Date(0),
          gone: undefined,
        },
      },
      ({ url }) => call(`${url}/things`),
    ),
  'V3: a body beside 204': (P, options) =>
    v3(P, options, GET, { status: 204, body: {} }, ({ url }) => call(`${url}/things`)),
  'V3: a query in the path': (P, options) =>
    v3(P, options, { ...GET, path: '/things?a=1' }, OK, ({ url }) => call(`${url}/things?a=1`)),
  'V3: odd keys': (P, options) =>
    v3(
      P,
      options,
      GET,
      { ...OK, body: { 'a.b': P.MatchersV3.like(1), 'a b': P.MatchersV3.like(1), '@id': P.MatchersV3.like(1) } },
      ({ url }) => call(`${url}/things`),
    ),
  'V3: one description twice': async (P, options) => {
    for (const status of [200, 404]) await v3(P, options, GET, { status }, ({ url }) => call(`${url}/things`));
  },
  'V3: one description under two states': async ({ PactV3 }, options) => {
    const pact = new PactV3(options);
    for (const state of ['a', 'b'])
      await pact
        .given(state)
        .uponReceiving('a call')
        .withRequest(GET)
        .willRespondWith(OK)
        .executeTest(({ url }) => call(`${url}/things`));
  },
  'V3: equal requests under two descriptions': ({ PactV3 }, options) =>
    new PactV3(options)
      .uponReceiving('a')
      .withRequest(GET)
      .willRespondWith(OK)
      .uponReceiving('b')
      .withRequest(GET)
      .willRespondWith({ status: 404 })
      .executeTest(async ({ url }) => [await call(`${url}/things`), await call(`${url}/things`)]),
  'V3: equal requests under two descriptions, of which one is sent': ({ PactV3 }, options) =>
    new PactV3(options)
      .uponReceiving('a')
      .withRequest(GET)
      .willRespondWith(OK)
      .uponReceiving('b')
      .withRequest(GET)
      .willRespondWith({ status: 404 })
      .executeTest(({ url }) => call(`${url}/things`)),
  'V3: null for a pattern': (P, options) =>
    v3(P, options, { ...GET, method: 'POST', body: { a: P.MatchersV3.regex('[a-z]+', 'a') } }, OK, ({ url }) =>
      post(`${url}/things`, { a: null }),
    ),
  'the exports': (P) =>
    [P, P.MatchersV2, P.MatchersV3].map((module) =>
      Object.keys(module)
        .filter((name) => name !== 'HTTPMethods')
        .sort(),
    ),
  'V3: no interaction': ({ PactV3 }, options) => new PactV3(options).executeTest(async () => 1),
  'V3: a preflight without cors': (P, options) =>
    v3(P, { ...options, cors: false }, GET, OK, async ({ url }) => {
      await fetch(`${url}/things`, {
        method: 'OPTIONS',
        headers: { origin: 'http://web', 'access-control-request-method': 'GET' },
      });
      return call(`${url}/things`);
    }),
  'V2: a string query with escapes and repeats': (P, options) =>
    v2(P, options, [plain({ withRequest: { ...GET, query: 'a=1&b=x%20y&a=2' } })], (url) =>
      call(`${url}/things?a=1&b=x%20y&a=2`),
    ),
  'V2: a string query with a space': (P, options) =>
    v2(P, options, [plain({ withRequest: { ...GET, query: 'b=x y' } })], (url) => call(`${url}/things?b=x%20y`)),
  'V2: matchers of V3': (P, options) =>
    v2(
      P,
      options,
      [
        plain({
          willRespondWith: {
            ...OK,
            body: {
              a: P.MatchersV3.integer(1),
              b: P.MatchersV3.date('yyyy', '2020'),
              c: P.MatchersV3.equal(1),
              d: P.MatchersV3.fromProviderState('${d}', 1),
            },
          },
        }),
      ],
      (url) => call(`${url}/things`),
    ),
  'V2: finalize without verify': async ({ PactV2 }, options) => {
    const provider = new PactV2(options);
    await provider.setup();
    await provider.addInteraction(plain());
    await call(`${provider.mockService.baseUrl}/things`);
    return provider.finalize();
  },
  'V2: verify twice, with interactions from a hook before all tests': async ({ PactV2 }, options) => {
    const provider = new PactV2(options);
    await provider.setup();
    await provider.addInteraction(plain());
    await call(`${provider.mockService.baseUrl}/things`);
    return [await provider.verify(), await provider.verify(), await provider.writePact(), await provider.finalize()];
  },
  'V2: removeInteractions': (P, options) =>
    v2(
      P,
      options,
      [plain({ uponReceiving: 'removed', withRequest: { ...GET, path: '/other' } })],
      async (url, provider) => {
        await provider.removeInteractions();
        await provider.addInteraction(plain());
        return call(`${url}/things`);
      },
    ),
  'V2: verify throws at once': async ({ PactV2 }, options) => {
    const provider = new PactV2(options);
    await provider.setup();
    await provider.addInteraction(plain());
    try {
      return await provider.verify().catch(() => 'rejected');
    } catch {
      return 'threw';
    } finally {
      await provider.finalize();
    }
  },
  'V2: TLS': (P, options) => v2(P, { ...options, ssl: true }, [plain()], secureCall),
  'V4: TLS': (P, options) =>
    v4(P, { ...options, tls: true })
      .withRequest('GET', '/things')
      .willRespondWith(200)
      .executeTest(({ url }) => secureCall(url)),
  'V3: a body that the contract does not have': (P, options) =>
    v3(P, options, { ...GET, method: 'POST' }, OK, ({ url }) => post(`${url}/things`, { a: 1 })),
  'V3: a body with a field too many': (P, options) =>
    v3(P, options, { ...GET, method: 'POST', body: { a: 1 } }, OK, ({ url }) => post(`${url}/things`, { a: 1, b: 1 })),
  'V3: a test that throws': (P, options) =>
    v3(P, options, GET, OK, ({ url }) => call(`${url}/things`).then(() => Promise.reject(new Error('no')))),
  'V3: text, a form and JSON as a string': async (P, options) => {
    const form = 'application/x-www-form-urlencoded';
    return new P.PactV3(options)
      .uponReceiving('text')
      .withRequest({ method: 'POST', path: '/text', contentType: 'text/plain', body: 'hi' })
      .willRespondWith({ ...OK, contentType: 'text/plain', body: P.MatchersV3.regex('\\w+', 'ho') })
      .uponReceiving('form')
      .withRequest({ method: 'POST', path: '/form', headers: { 'Content-Type': form }, body: 'a=1&b=2' })
      .willRespondWith({ ...OK, body: 'bare' })
      .uponReceiving('json')
      .withRequest({ method: 'POST', path: '/json', headers: { 'Content-Type': 'application/json' }, body: '{"a":1}' })
      .willRespondWith({
        ...OK,
        headers: { 'Content-Type': 'application/json' },
        body: JSON.stringify({ a: P.MatchersV3.like(1) }),
      })
      .uponReceiving('empty')
      .withRequest({ method: 'GET', path: '/empty' })
      .willRespondWith({ ...OK, body: '' })
      .uponReceiving('null')
      .withRequest({ method: 'GET', path: '/null', body: null })
      .willRespondWith({ ...OK, body: null })
      .executeTest(async ({ url }) => [
        await post(`${url}/text`, 'hi', 'text/plain'),
        await post(`${url}/form`, 'b=2&a=1', form),
        await post(`${url}/json`, { a: 1 }),
        await call(`${url}/empty`),
        await call(`${url}/null`),
      ]);
  },
  'V3: a form as an object': (P, options) => {
    const type = 'application/x-www-form-urlencoded';
    return v3(
      P,
      options,
      {
        method: 'POST',
        path: '/form',
        headers: { 'Content-Type': type },
        body: { a: P.MatchersV3.regex('\\d+', '1'), b: 'x y' },
      },
      OK,
      ({ url }) => post(`${url}/form`, 'a=22&b=x+y', type),
    );
  },
  'V3: a path with a space': (P, options) =>
    v3(P, options, { ...GET, path: '/a%20b' }, OK, ({ url }) => call(`${url}/a%20b`)),
  'V3: binary files': (P, options) => {
    const file = fileIn(options.dir, 'dot.png', PNG);
    return new P.PactV3(options)
      .uponReceiving('a call')
      .withRequestBinaryFile({ method: 'POST', path: '/image' }, 'image/png', file)
      .withResponseBinaryFile(OK, 'image/png', file)
      .executeTest(async ({ url }) => (await post(`${url}/image`, Buffer.concat([PNG, PNG]), 'image/png')).type);
  },
  'V3: a file upload': (P, options) => {
    const body = new FormData();
    body.append('photo', new Blob([PNG], { type: 'image/png' }), 'dot.png');
    return new P.PactV3(options)
      .uponReceiving('a call')
      .withRequestMultipartFileUpload(
        { method: 'POST', path: '/upload' },
        'image/png',
        fileIn(options.dir, 'dot.png', PNG),
        'photo',
        'edge',
      )
      .willRespondWith(OK)
      .executeTest(({ url }) => call(`${url}/upload`, { method: 'POST', body }));
  },
  'V3: XML': (P, options) => {
    const M = P.MatchersV3;
    const body = new P.XmlBuilder('1.0', 'UTF-8', 'ns:things').build((root) => {
      root.setAttributes({ id: M.integer(1), 'xmlns:ns': 'urn:things' });
      root.eachLike(
        'ns:thing',
        { kind: 'a' },
        (thing) => {
          thing
            .appendElement('name', {}, M.string('a < b'))
            .appendElement('code', {}, (code) => code.appendText(M.regex('\\d+', '1')));
        },
        { examples: 2 },
      );
    });
    return v3(
      P,
      options,
      GET,
      { ...OK, headers: { 'Content-Type': 'application/xml' }, body },
      async ({ url }) => (await call(`${url}/things`)).body.replace(/^<\?.*?\?>/, '').length > 0,
    );
  },
  'V3: raw matching rules': (P, options) => {
    const M = P.MatchersV3;
    const request = { method: 'POST', path: '/things', headers: { 'X-Id': '1' }, body: { n: 1 } };
    return new P.PactV3(options)
      .uponReceiving('a call')
      .withRequestMatchingRules(request, {
        body: [{ path: '$.n', rules: [M.integer(1)] }],
        header: [{ path: 'X-Id', rules: [M.regex('\\d+', '1')] }],
      })
      .willRespondWith({ ...OK, body: { a: 'x' } })
      .withResponseMatchingRules(request, { body: { path: '$.a', rules: [M.like('x')] } })
      .executeTest(({ url }) =>
        call(`${url}/things`, {
          method: 'POST',
          headers: { 'content-type': 'application/json', 'x-id': '22' },
          body: '{"n":2}',
        }),
      );
  },
  'V3: GraphQL': (P, options) =>
    new P.GraphQLPactV3(options)
      .uponReceiving('a call')
      .withOperation('Thing')
      .withQuery(QUERY)
      .withVariables({ id: P.MatchersV3.like('1') })
      .withRequest({ method: 'POST', path: '/graphql' })
      .willRespondWith({ ...OK, body: { data: null } })
      .executeTest(({ url }) => ask(url)),
  'V3: TLS': (P, options) => v3(P, { ...options, tls: true }, GET, OK, ({ url }) => secureCall(url)),
  'V3: written as V2': (P, options) =>
    v3(
      P,
      { ...options, spec: P.SpecificationVersion.SPECIFICATION_VERSION_V2 },
      { ...GET, query: { a: '1' } },
      { ...OK, body: P.MatchersV3.eachLike({ n: 1 }) },
      ({ url }) => call(`${url}/things?a=1`),
    ),

  'V4: builders, pending and comments': (P, options) =>
    v4(P, options)
      .given('a thing', { id: 1 })
      .pending()
      .comment('why')
      .comment({ key: 'ticket', value: 'T-1' })
      .testName('a test')
      .reference('docs', 'page', 'http://docs')
      .withRequest('POST', '/things', (request) =>
        request
          .query({ a: '1' })
          .headers({ 'X-Id': P.Matchers.like('1') })
          .jsonBody({ n: P.Matchers.integer(1) }),
      )
      .willRespondWith(P.Matchers.matchStatus(201, P.HTTPResponseStatusClass.Success), (response) =>
        response.jsonBody({
          names: P.Matchers.eachKeyMatches({ a: 1 }, P.Matchers.regex('[a-z]', 'a')),
          values: P.Matchers.eachValueMatches({ a: 1 }, P.Matchers.like(1)),
        }),
      )
      .executeTest(({ url }) =>
        call(`${url}/things?a=1`, {
          method: 'POST',
          headers: { 'content-type': 'application/json', 'x-id': '2' },
          body: '{"n":2}',
        }),
      ),
  'V4: bytes and XML': (P, options) =>
    v4(P, options)
      .withRequest('POST', '/csv', (request) => request.body('text/plain', Buffer.from('a,b')))
      .willRespondWith(200, (response) =>
        response.xmlBody(
          new P.XmlBuilder('1.0', 'UTF-8', 'a').build((root) => root.appendElement('b', {}, P.Matchers.like('c'))),
        ),
      )
      .executeTest(async ({ url }) => (await post(`${url}/csv`, 'a,b', 'text/plain')).type),
  'V4: a complete request': (P, options) =>
    v4(P, options)
      .uponReceiving('complete')
      .withCompleteRequest(GET)
      .withCompleteResponse({ ...OK, body: { a: 1 } })
      .executeTest(({ url }) => call(`${url}/things`)),
  'V4: a fixed port, twice': async (P, options, port) => {
    const seen = [];
    for (const name of ['first', 'second'])
      seen.push(
        await v4(P, { ...options, port })
          .uponReceiving(name)
          .withRequest('GET', '/things')
          .willRespondWith(200)
          .executeTest(async (server) => [
            server.port === port,
            await call(`http://127.0.0.1:${port}/things`, { headers: { connection: 'close' } }),
          ]),
      );
    return seen;
  },
  'V4: GraphQL': (P, options) =>
    new P.Pact(options)
      .addGraphQLInteraction()
      .uponReceiving('a call')
      .withOperation('Thing')
      .withVariables({ id: P.Matchers.like('1') })
      .withRequest('POST', '/graphql')
      .withQuery(QUERY)
      .willRespondWith(200)
      .executeTest(({ url }) => ask(url)),

  'a message': (P, options) => {
    const seen = [];
    return new P.MessageConsumerPact(options)
      .given({ name: 'a thing', params: { id: '1' } })
      .expectsToReceive('an event')
      .withContent({ n: P.Matchers.like(1), at: P.MatchersV2.iso8601Date() })
      .withMetadata({ topic: 'things', key: P.Matchers.like('k') })
      .verify(async (message) => void seen.push(message))
      .then(() => seen);
  },
  'a message that its handler refuses': (P, options) =>
    new P.MessageConsumerPact(options)
      .expectsToReceive('an event')
      .withContent({ n: 1 })
      .verify(
        P.synchronousBodyHandler(() => {
          throw new Error('no');
        }),
      ),
  'messages of text and of bytes': async (P, options) => {
    const seen = [];
    const note = P.asynchronousBodyHandler(async (body) => void seen.push(body));
    const pact = new P.MessageConsumerPact(options);
    await pact.expectsToReceive('text').withTextContent('hi', 'text/plain').verify(note);
    await pact.expectsToReceive('bytes').withBinaryContent(PNG, 'application/octet-stream').verify(note);
    return seen;
  },
  'V4: asynchronous messages': async (P, options) => {
    const start = () => new P.Pact(options).addAsynchronousInteraction();
    return [
      await start()
        .given('a thing')
        .expectsToReceive('an event', (message) =>
          message.withJSONContent({ n: P.Matchers.like(1) }).withMetadata({ topic: 'things' }),
        )
        .executeTest(async (message) => message),
      await start()
        .expectsToReceive('bytes', (message) => message.withContent('application/octet-stream', PNG))
        .executeTest(async (message) => message),
      await start()
        .expectsToReceive('body', (message) => message.withJSONContent({ n: 1 }))
        .executeTest(P.v4SynchronousBodyHandler((body) => body)),
    ];
  },
  'V4: request and reply': (P, options) =>
    new P.Pact(options)
      .addSynchronousInteraction('a question')
      .given('a thing')
      .withRequest((request) => request.withJSONContent({ id: P.Matchers.like(1) }))
      .withResponse((reply) => reply.withJSONContent({ name: P.Matchers.like('a') }).withMetadata({ topic: 'replies' }))
      .executeTest(async (message) => message),
};
