import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { verify } from 'handfast';
import { Verifier } from 'handfast/pact';
import { toRuns } from '../../src/integrations/pact/verifier-options';
import { scratchFolder, serving } from '../support/recording';

let printed: jest.SpyInstance;
beforeEach(() => (printed = jest.spyOn(process.stderr, 'write').mockReturnValue(true)));
afterEach(() => printed.mockRestore());

const GIVEN = { providerStates: [{ name: 'a thing' }] };
const TAKES_ID = {
  request: { method: 'GET', path: '/1', generators: { path: { type: 'ProviderState', expression: '/${id}' } } },
};

function verifying(interaction, options, provider = (_request, response) => response.end()) {
  const file = join(scratchFolder(), 'pact.json');
  const interactions = [interaction ?? []]
    .flat()
    .map((one) => ({ description: 'it', request: { method: 'GET', path: '/' }, response: { status: 200 }, ...one }));
  writeFileSync(file, JSON.stringify({ consumer: { name: 'web' }, provider: { name: 'shop' }, interactions }));
  return serving(provider, (providerBaseUrl) =>
    new Verifier({ providerBaseUrl, pactUrls: [file], ...options }).verifyProvider(),
  );
}

const failing = () => Promise.reject(new Error('no'));

test.each([
  ['a state has no handler', GIVEN, { stateHandlers: {} }, { ignoreMissingStates: true }],
  [
    'a state gives no value',
    { ...GIVEN, ...TAKES_ID },
    { stateHandlers: { 'a thing': () => ({}) } },
    { ignoreMissingStates: true },
  ],
  ['a set-up throws', GIVEN, { stateHandlers: { 'a thing': failing } }, { ignoreStateErrors: true }],
  ['a teardown throws', GIVEN, { stateHandlers: { 'a thing': { teardown: failing } } }, { ignoreStateErrors: true }],
  ['the pact is empty', undefined, {}, { failIfNoPactsFound: false }],
  ['the filter leaves nothing', {}, { consumerFilters: ['other'] }, { failIfNoPactsFound: false }],
])(
  'fails when %s, and names the one option under which it passes with a notice',
  async (_, interaction, options, relaxed) => {
    const [[name, value]] = Object.entries(relaxed);

    await expect(verifying(interaction, options)).rejects.toThrow(`set ${name}: ${value}.`);
    expect(await verifying(interaction, { ...options, ...relaxed })).toMatch(/was allowed|"it": /);
  },
);

test('no option that relaxes lets a broken contract pass', () =>
  expect(
    verifying(
      { response: { status: 201 } },
      { ignoreMissingStates: true, ignoreStateErrors: true, ignorePublishErrors: true, failIfNoPactsFound: false },
    ),
  ).rejects.toMatchObject({ code: 'contract-broken' }));

describe('failIfNoPactsFound: false still verifies what there is', () => {
  const lenient = { provider: 'shop', failIfNoPactsFound: false };

  function besideAnEmptyPact(status: number): string[] {
    const folder = scratchFolder();
    const interaction = { description: 'it', request: { method: 'GET', path: '/' }, response: { status } };
    for (const [name, interactions] of Object.entries({ app: [], web: [interaction] })) {
      const pact = { consumer: { name }, provider: { name: 'shop' }, interactions };
      writeFileSync(join(folder, `${name}.json`), JSON.stringify(pact));
    }
    return [folder];
  }

  test('beside an empty pact', async () => {
    await expect(verifying({}, { ...lenient, pactUrls: besideAnEmptyPact(201) })).rejects.toMatchObject({
      code: 'contract-broken',
    });
    expect(await verifying({}, { ...lenient, pactUrls: besideAnEmptyPact(200) })).toMatch(
      /app\.json has no interactions, which was allowed.*1 passed/s,
    );
  });

  test('beside a consumer in the filter that has no pact', async () => {
    const options = { ...lenient, consumerFilters: ['web', 'other'] };

    await expect(verifying({ response: { status: 201 } }, options)).rejects.toMatchObject({ code: 'contract-broken' });
    expect(await verifying({}, options)).toMatch(/consumer "other", which was allowed.*1 passed/s);
  });
});

test('says that states were left out, and that an option is unknown', async () => {
  const summary = await verifying(GIVEN, { stateHandler: {}, providerVersion: '', logFile: undefined });

  expect(summary).toContain('There is no option "stateHandler", so it was left out. The nearest is "stateHandlers".');
  expect(summary).toContain('because there are no stateHandlers');
});

describe('requestFilter', () => {
  const pass = (_request, _response, next) => next();

  test('leaves bytes that it does not touch as they are, both ways', async () => {
    const request = { method: 'POST', path: '/', headers: { 'Content-Type': 'application/json' }, body: '{"n": 1.0}' };
    const response = { status: 200, headers: { 'Content-Encoding': 'gzip' }, body: 'ok' };
    let received = '';
    await verifying({ request, response }, { requestFilter: pass }, (incoming, outgoing) =>
      incoming
        .on('data', (chunk) => (received += chunk))
        .on('end', () => outgoing.setHeader('Content-Encoding', 'gzip').end(gzipSync('ok'))),
    );

    expect(received).toBe('{"n": 1.0}');
  });

  test('keeps what it sets out of the report', async () => {
    const requestFilter = (request, _response, next) => {
      request.headers['x-proof'] = 'very-private-text';
      next();
    };
    const echo = (request, response) =>
      response.writeHead(403, { 'Content-Type': 'text/plain' }).end(request.headers['x-proof']);
    const { message } = await verifying({}, { requestFilter }, echo).catch((error) => error);

    expect(message).toContain('403');
    expect(message).not.toContain('very-private-text');
  });

  test.each([
    ['a provider that hangs up', pass, 'provider-unreachable'],
    ['a filter that throws', failing, 'hook-failed'],
    ['a filter that never calls next', () => undefined, 'hook-failed'],
  ])('%s is no verdict', (_, requestFilter, code) =>
    expect(verifying({}, { requestFilter, timeout: 200 }, (request) => request.socket.destroy())).rejects.toMatchObject(
      { code },
    ),
  );
});

test('files, URLs and the broker are each verified, and only the last two get results', () => {
  const options = {
    provider: 'shop',
    providerBaseUrl: 'http://127.0.0.1:1',
    pactUrls: ['pacts', 'http://127.0.0.1:2/pact'],
    consumerVersionTags: ['main'],
    publishVerificationResult: true,
    providerVersion: '7',
    providerVersionBranch: 'main',
  };

  expect(toRuns(options, { PACT_BROKER_BASE_URL: 'http://127.0.0.1:2' }, () => undefined)).toMatchObject([
    expect.not.objectContaining({ publishResults: true }),
    { pacts: ['http://127.0.0.1:2/pact'], publishResults: true, providerBranch: 'main' },
    {
      broker: { brokerBaseUrl: 'http://127.0.0.1:2', consumerVersionSelectors: [{ tag: 'main', latest: true }] },
      publishResults: true,
    },
  ]);
  expect(() => toRuns({}, {}, () => undefined)).toThrow('with pactUrls or pactBrokerUrl');
});

test("verify() answers all of pact-js's option names at once", async () => {
  const { message } = await verify({ pactUrls: [], stateHandlers: {}, logLevel: 'info', quiet: 1 } as never).catch(
    (error) => error,
  );

  expect(message).toMatch(
    /"pactUrls".* for pacts\..*\n.*"stateHandlers".* for states\.\n.*"logLevel".*not needed here\.\n.*quiet must be/,
  );
});
