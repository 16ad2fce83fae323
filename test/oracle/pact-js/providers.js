// Provider tests that run unchanged on pact-js and on handfast/pact. What they return is what the provider saw.
const { once } = require('node:events');
const { writeFileSync } = require('node:fs');
const { join } = require('node:path');
const express = require('express');

function pactIn({ dir }, interactions, key = 'interactions') {
  const file = join(dir, 'given.json');
  const metadata = { pactSpecification: { version: '3.0.0' } };
  writeFileSync(
    file,
    JSON.stringify({ consumer: { name: 'web' }, provider: { name: 'shop' }, [key]: interactions, metadata }),
  );
  return file;
}
const asking = (more) => ({
  description: 'a call',
  request: { method: 'GET', path: '/things' },
  response: { status: 200, body: { n: 1 } },
  ...more,
});
const GIVEN = { providerStates: [{ name: 'a thing', params: { id: 1 } }] };

/** `optionsFor` gets a function that notes an event, and the provider's URL. */
async function verifying({ Verifier }, options, interactions, optionsFor = () => ({})) {
  const events = [];
  const note = (...event) => void events.push(event);
  const app = express().use(express.json(), (request, response) => {
    const { authorization, 'x-id': id } = request.headers;
    note(request.method, request.url, { authorization, id, body: request.body });
    response.json({ n: 1 });
  });
  const server = app.listen(0, '127.0.0.1');
  await once(server, 'listening');
  const providerBaseUrl = `http://127.0.0.1:${server.address().port}`;
  try {
    const own = {
      providerBaseUrl,
      pactUrls: [pactIn(options, interactions)],
      logLevel: 'error',
      ...optionsFor(note, providerBaseUrl),
    };
    return [typeof (await new Verifier(own).verifyProvider()), ...events];
  } finally {
    server.close().closeAllConnections();
  }
}
const producing = ({ MessageProviderPact }, options, more, own) =>
  new MessageProviderPact({
    provider: 'shop',
    pactUrls: [
      pactIn(
        options,
        [{ description: 'an event', contents: { n: 1 }, metadata: { contentType: 'application/json' }, ...more }],
        'messages',
      ),
    ],
    logLevel: 'error',
    ...own,
  }).verify();

module.exports = {
  'a pass, with headers of its own': (P, options) =>
    verifying(P, options, [asking()], () => ({
      customProviderHeaders: ['Authorization: Bearer a'],
      providerVersion: '1',
      changeOrigin: true,
    })),
  'a failure': (P, options) => verifying(P, options, [asking({ response: { status: 200, body: { n: 2 } } })]),
  'hooks and states, in their order': (P, options) =>
    verifying(
      P,
      options,
      [asking(GIVEN), asking({ description: 'b', providerStates: [{ name: 'plain' }] })],
      (note) => ({
        beforeEach: async () => note('before'),
        afterEach: async () => note('after'),
        stateHandlers: {
          'a thing': {
            setup: async (params) => note('setup', params),
            teardown: async (params) => note('teardown', params),
          },
          plain: async (params) => note('plain', params),
        },
      }),
    ),
  'a value from a state': (P, options) =>
    verifying(
      P,
      options,
      [
        asking({
          ...GIVEN,
          request: {
            method: 'GET',
            path: '/things/1',
            generators: { path: { type: 'ProviderState', expression: '/things/${id}' } },
          },
        }),
      ],
      () => ({ stateHandlers: { 'a thing': async () => ({ id: 7 }) } }),
    ),
  'a state that throws': (P, options) =>
    verifying(P, options, [asking(GIVEN)], () => ({
      stateHandlers: { 'a thing': () => Promise.reject(new Error('no')) },
    })),
  'a state without a handler': (P, options) => verifying(P, options, [asking(GIVEN)], () => ({ stateHandlers: {} })),
  'the handler for no state': (P, options) =>
    verifying(P, options, [asking()], (note) => ({
      stateHandlers: { '': async () => note('empty'), null: async () => note('null') },
    })),
  'a states URL': (P, options) =>
    verifying(P, options, [asking(GIVEN), asking({ description: 'b' })], (_note, url) => ({
      providerStatesSetupUrl: `${url}/states`,
    })),
  'a states URL with teardown': (P, options) =>
    verifying(P, options, [asking(GIVEN)], (_note, url) => ({
      providerStatesSetupUrl: `${url}/states`,
      providerStatesSetupTeardown: true,
    })),
  'a states URL without a body': (P, options) =>
    verifying(P, options, [asking(GIVEN)], (_note, url) => ({
      providerStatesSetupUrl: `${url}/states`,
      providerStatesSetupBody: false,
    })),
  'a filter that changes the request': (P, options) =>
    verifying(
      P,
      options,
      [
        asking({
          request: {
            method: 'POST',
            path: '/things',
            query: { a: ['1'] },
            headers: { 'Content-Type': 'application/json' },
            body: { a: 1 },
          },
        }),
      ],
      (note) => ({
        requestFilter(request, _response, next) {
          if (request.path !== '/things') return next();
          note('filter', request.query.a, request.get('content-type'), request.body);
          request.headers.authorization = 'Bearer fresh';
          request.url = request.url.replace('things', 'stuff');
          setImmediate(next);
        },
      }),
    ),
  'a filter that changes the body': (P, options) =>
    verifying(
      P,
      options,
      [
        asking({
          request: { method: 'POST', path: '/things', headers: { 'Content-Type': 'application/json' }, body: { a: 1 } },
        }),
      ],
      () => ({
        requestFilter(request, _response, next) {
          if (request.path === '/things') request.body.b = 2;
          next();
        },
      }),
    ),
  'a filter that answers': (P, options) =>
    verifying(P, options, [asking()], () => ({
      requestFilter: (request, response, next) =>
        request.path === '/things' ? response.status(200).json({ n: 1 }) : next(),
    })),
  'a filter that sets a response header': (P, options) =>
    verifying(P, options, [asking({ response: { status: 200, headers: { 'X-Id': '1' } } })], () => ({
      requestFilter: (_request, response, next) => (response.set('X-Id', '1'), next()),
    })),
  'a filter that fails': (P, options) =>
    verifying(P, options, [asking()], () => ({ requestFilter: (_request, _response, next) => next(new Error('no')) })),
  'a base path': (P, options) => verifying(P, options, [asking()], (_note, url) => ({ providerBaseUrl: `${url}/api` })),
  'an option that does not exist': (P, options) =>
    verifying(P, options, [asking()], () => ({ consumer: 'web', verbose: true })),
  'options for a broker, beside files': (P, options) =>
    verifying(P, options, [asking()], () => ({
      providerVersionTags: [],
      consumerVersionSelectors: [{ mainBranch: true }],
      enablePending: true,
    })),
  'a message': async (P, options) => {
    const events = [];
    await producing(
      P,
      options,
      { ...GIVEN, metadata: { contentType: 'application/json', topic: 'things' } },
      {
        stateHandlers: { 'a thing': async (...given) => void events.push(given) },
        messageProviders: {
          'an event': P.providerWithMetadata(
            ({ description, providerStates }) => (events.push([description, providerStates]), { n: 1 }),
            { topic: 'things' },
          ),
        },
      },
    );
    return events;
  },
  'a wrong message': (P, options) => producing(P, options, {}, { messageProviders: { 'an event': () => ({ n: 2 }) } }),
  'a message without a producer': (P, options) => producing(P, options, {}, { messageProviders: {} }),
};
