import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import http from 'node:http';
import { join } from 'node:path';
import { contract, like, verify } from 'handfast';
import { stubFromPact, throughNock, withPactStub } from 'handfast/nock';
import nock from 'nock';
import { ROOT, run, scratchFolder, serving } from '../support/recording';
import { clients, confineToLoopback, failureOf, PAYMENTS, swallowed } from './support';

confineToLoopback();

const folder = scratchFolder();

function pactFile(provider: string, content: object, into = folder) {
  const file = join(into, `shop-${provider}.json`);
  const metadata = { pactSpecification: { version: '3.0.0' } };
  writeFileSync(
    file,
    JSON.stringify({ consumer: { name: 'shop' }, provider: { name: provider }, metadata, ...content }),
  );
  return file;
}

const charge = (state: string, status: number) => ({
  description: `a charge when ${state}`,
  providerStates: [{ name: state }],
  request: {
    method: 'POST',
    path: '/charges',
    headers: { 'Content-Type': 'application/json' },
    body: { amount: 5 },
    matchingRules: { body: { '$.amount': { matchers: [{ match: 'integer' }] } } },
  },
  response: { status },
});
const health = (body: string) => ({
  description: 'health',
  request: { method: 'GET', path: '/health' },
  response: { status: 200, headers: { 'Content-Type': 'text/plain' }, body },
});
const pacts = [
  pactFile('payments', {
    interactions: [charge('the card is good', 201), charge('the card is declined', 402), health('payments')],
  }),
];
const postPact = pactFile('post', { interactions: [health('post')] });
const eventsPact = pactFile('events', { messages: [{ description: 'an event', contents: {} }] });

const options = { pacts, baseUrl: PAYMENTS, states: ['the card is good'] };
const pay = (amount: unknown) => ({
  method: 'POST',
  at: '/charges',
  headers: { 'Content-Type': 'application/json' },
  body: JSON.stringify({ amount }),
});
const textAt = async (url: string) => (await fetch(url)).text();

describe.each(Object.entries(clients))('with %s', (_name, send) => {
  test('the states choose the answer, as often as it is asked for', async () => {
    const payments = stubFromPact(options);
    const statuses = [(await send(PAYMENTS, pay(1))).status, (await send(PAYMENTS, pay(2))).status];
    payments.useStates('the card is declined');
    statuses.push((await send(PAYMENTS, pay(3))).status, (await send(PAYMENTS, { at: '/health' })).status);
    payments.useStates();
    statuses.push((await send(PAYMENTS, pay(4))).status);
    await payments.stop();
    expect(statuses).toEqual([201, 201, 402, 200, 201]);
  });

  test('a request outside the contract fails the test, although it is swallowed and not awaited', async () => {
    const message = await failureOf(withPactStub(options, () => void swallowed(send(PAYMENTS, pay('five')))));
    expect(message).toContain('No interaction matches POST /charges given "the card is good".');
    expect(message).toMatch(/Nearest: POST \/charges \("a charge when the card is good".*\n +\$\.amount: /);
  });

  test('after nock.cleanAll(), a request is kept from the network and fails the test', async () => {
    const reached = jest.fn((_request, response) => response.end());
    await serving(reached, async (baseUrl) => {
      const running = withPactStub({ pacts, baseUrl }, async () => {
        nock.cleanAll();
        await expect(send(baseUrl, { at: '/health' })).rejects.toThrow('Unchecked request');
      });
      expect(await failureOf(running)).toMatch(/GET http:.*\/health\n {2}nock.cleanAll\(\) had removed[^\n]*$/);
    });
    expect(reached).not.toHaveBeenCalled();
  });

  test('after nock.restore(), a request fails the test', () =>
    serving(
      (_request, response) => response.end(),
      async (baseUrl) => {
        const stub = stubFromPact({ pacts, baseUrl });
        nock.restore();
        await swallowed(send(baseUrl, { at: '/health' }));
        nock.activate();
        expect(await failureOf(stub.stop())).toContain('nock.restore() had switched nock off');
      },
    ));

  test.each([PAYMENTS, 'http://payments.example'])('proxy variables do not take %s elsewhere', async (baseUrl) => {
    const proxy = jest.fn((_request, response) => response.end());
    await serving(proxy, async (url) => {
      const variables = { http_proxy: url, https_proxy: url, NO_PROXY: 'other.example' };
      const env = { ...variables };
      const replaced = jest.replaceProperty(process, 'env', env);
      const seen = await withPactStub({ ...options, baseUrl }, () => send(baseUrl, pay(1))).finally(replaced.restore);
      expect([seen.status, env]).toEqual([201, variables]);
    });
    expect(proxy).not.toHaveBeenCalled();
  });
});

test("a body where the pact has none is outside Handfast's contracts, and inside another tool's", async () => {
  const interactions = [{ ...charge('any', 201), request: { method: 'POST', path: '/charges' } }];
  const sending = (metadata: object, sent: object) =>
    withPactStub(
      { pacts: [pactFile('payments', { interactions, metadata }, scratchFolder())], baseUrl: PAYMENTS },
      () => clients.fetch(PAYMENTS, sent),
    );
  expect(await sending({}, pay(1))).toMatchObject({ status: 201 });
  expect(await sending({ handfast: {} }, { ...pay(1), body: undefined })).toMatchObject({ status: 201 });
  for (const mark of ['handfast', 'handfastImport']) {
    const message = await failureOf(sending({ [mark]: {} }, { ...pay(1), body: '{"password":"hunter22"}' }));
    expect(message).toContain('Expected no body');
    expect(message).not.toContain('hunter22');
  }
});

test('the copy of nock that an earlier test file left on is switched off', async () => {
  const script = `require('handfast/nock');
    const earlier = require('nock');
    for (const file in require.cache) delete require.cache[file];
    require('handfast/nock').withPactStub(${JSON.stringify(options)}, async () => {
      console.log(earlier.isActive(), await (await fetch('${PAYMENTS}/health')).text());
    });`;
  expect((await run(process.execPath, ['-e', script], { cwd: ROOT })).output).toBe('false payments\n');
});

describe('a failure', () => {
  test("of the test's own comes through, and one that follows a miss is named after it", async () => {
    const own = new Error('my assertion');
    await expect(withPactStub(options, () => Promise.reject(own))).rejects.toBe(own);
    const running = withPactStub(options, () => fetch(`${PAYMENTS}/x?token=hunter22`).then(() => Promise.reject(own)));
    const message = await failureOf(running);
    expect(message).toMatch(/No interaction matches GET \/x[^]*The test then threw: my assertion/);
    expect(message).not.toContain('hunter22');
  });

  test('is reported once, and a stopped stub takes nothing more', async () => {
    const stub = stubFromPact(options);
    const { status } = await clients.fetch(PAYMENTS, pay('five'));
    expect(await failureOf(stub.stop())).toContain('$.amount');
    expect(status).toBe(500);
    await stub.stop();
    expect(() => stub.useStates()).toThrow('has been stopped');
    await expect(fetch(`${PAYMENTS}/health`)).rejects.toThrow('Nock: No match');
  });

  test('does not wait for a client that polls', async () => {
    let polling: Promise<unknown>;
    await withPactStub(options, () => {
      const poll = () => textAt(`${PAYMENTS}/health`).then(poll);
      polling = poll().catch((error) => error.code);
    });
    expect(await polling).toBe('ERR_NOCK_NO_MATCH');
  });
});

test.each<[object, string]>([
  [{ states: ['the card is fine'] }, 'has the state "the card is fine". The nearest is "the card is good".'],
  [{ states: 'the card is good' }, 'The states must be names'],
  [{ pacts: [eventsPact] }, 'There is no HTTP interaction with events'],
  [{ pacts: [folder] }, 'several providers (events, payments, post). Pick one with provider.'],
  [{ provider: 'pay' }, 'None of these pacts is for the provider "pay"'],
  [{ pacts: [] }, 'pacts must be a list'],
  [{ pacts: ['https://broker.example/pact'] }, 'pacts takes no URLs'],
  [{ pacts: [join(folder, 'none.json')] }, 'no such file'],
  [{ state: 'x' }, 'but not "state"'],
  [{ baseUrl: 'payments.example:443' }, 'The base URL must be like'],
  [{ baseUrl: 'https://me:secret@payments.example' }, 'no credentials'],
  [{ baseUrl: `${PAYMENTS}/?a=1` }, 'query or fragment'],
])('bad options are refused, and leave nothing behind: %#', (bad, message) => {
  expect(() => stubFromPact({ ...options, ...bad })).toThrow(message);
  expect(nock.activeMocks()).toEqual([]);
});

describe('base URLs', () => {
  test.each([
    ['HTTPS://Payments.Example:443/', PAYMENTS],
    [`${PAYMENTS}/V1/`, `${PAYMENTS}:443/V1`],
    ['http://payments.example:8080', 'http://PAYMENTS.example:8080'],
  ])('%s', async (baseUrl, used) => {
    const running = withPactStub({ pacts: [folder], provider: 'payments', baseUrl }, () => textAt(`${used}/health`));
    expect(await running).toBe('payments');
  });

  test.each([
    ['another host', 'https://post.example'],
    ['a path below', `${PAYMENTS}/post`],
  ])('a second stub may have %s', async (_name, baseUrl) => {
    await withPactStub(options, async () => {
      const both = () => Promise.all([PAYMENTS, baseUrl].map((url) => textAt(`${url}/health`)));
      expect(await withPactStub({ pacts: [postPact], baseUrl }, both)).toEqual(['payments', 'post']);
      expect(await textAt(`${PAYMENTS}/health`)).toBe('payments');
    });
  });

  test('a second stub may not have the same, and is told where the first began', () =>
    withPactStub(options, () =>
      expect(() => stubFromPact({ ...options, baseUrl: `${PAYMENTS}:443/` })).toThrow(
        /already intercepted by the stub from .*stub\.e2e\.test\.ts:\d+/,
      ),
    ));

  test('a request beside the base path fails the test', async () => {
    const running = withPactStub({ pacts, baseUrl: `${PAYMENTS}/v1` }, () =>
      swallowed(fetch(`${PAYMENTS}/v10/health`)),
    );
    expect(await failureOf(running)).toContain(`It is not below the base URL ${PAYMENTS}/v1.`);
  });

  test('so does a path with two slashes, which nock takes for a host', async () => {
    const running = withPactStub(options, () => swallowed(clients.axios(PAYMENTS, { at: '//health.example' })));
    expect(await failureOf(running)).toContain('Its path starts with two slashes');
  });
});

describe("beside the user's own nock", () => {
  test('their interceptors answer first, whenever they were made, and outlive the stub', async () => {
    nock(PAYMENTS)
      .get(/token$/)
      .query(true)
      .reply(200, 'before');
    nock(PAYMENTS).get('/later').reply(200, 'later');
    nock('https://post.example').get('/').reply(200, 'post');
    const pending = nock.pendingMocks();

    await withPactStub(options, async () => {
      expect(nock.pendingMocks()).toEqual(pending);
      nock(PAYMENTS).get('/health').reply(200, 'after');
      const texts = [];
      for (const path of ['/token?a=1', '/health', '/health']) texts.push(await textAt(PAYMENTS + path));
      expect(texts).toEqual(['before', 'after', 'payments']);
    });

    expect(nock.activeMocks()).toEqual(pending.slice(1));
    expect([await textAt(`${PAYMENTS}/later`), await textAt('https://post.example')]).toEqual(['later', 'post']);
    await withPactStub(options, () => expect(nock.isDone()).toBe(true));
    await expect(fetch('https://other.example')).rejects.toThrow('Disallowed net connect');
  });

  test('a pattern for a host does not hide the stub', async () => {
    nock(/example/)
      .get('/own')
      .twice()
      .reply(200, 'own');
    const urls = [`${PAYMENTS}/health`, `${PAYMENTS}/own`, 'https://post.example/own'];
    expect(await withPactStub(options, () => Promise.all(urls.map(textAt)))).toEqual(['payments', 'own', 'own']);
    expect(nock.activeMocks()).toEqual([]);
  });

  test('allowUnmocked lets nothing past the stub', () =>
    serving(
      (_request, response) => response.end(),
      async (baseUrl) => {
        nock(baseUrl, { allowUnmocked: true }).get('/own').reply(200);
        expect(await failureOf(withPactStub({ pacts, baseUrl }, () => fetch(`${baseUrl}/x`)))).toContain('GET /x');
      },
    ));

  test('a hook may clean and restore before the stub stops', async () => {
    const stub = stubFromPact(options);
    await fetch(`${PAYMENTS}/health`);
    nock.cleanAll();
    nock.restore();
    await stub.stop();
    expect(nock.isActive()).toBe(false);
  });

  test('nock that was off is on until the last stub stops', async () => {
    nock.restore();
    const [first, second] = [stubFromPact(options), stubFromPact({ pacts, baseUrl: 'https://post.example' })];
    await first.stop();
    expect(nock.isActive()).toBe(true);
    await second.stop();
    expect(nock.isActive()).toBe(false);
  });

  test('a contract test during which nock was off is no pass', async () => {
    const running = contract({ consumer: 'shop', provider: 'payments', mock: throughNock(PAYMENTS) })
      .interaction('it')
      .request({ method: 'GET', path: '/' })
      .response({ status: 200 })
      .run(async () => {
        await fetch(PAYMENTS);
        nock.restore();
        nock.activate();
      });
    expect(await failureOf(running)).toContain('nock.restore() was called during the test');
  });

  test('nor is a test that took away both the interceptor and the listener', async () => {
    const running = withPactStub(options, () => {
      nock.cleanAll();
      nock.emitter.removeAllListeners();
    });
    expect(await failureOf(running)).toContain('the listeners of nock.emitter were removed');
  });

  test('nor one whose client kept the functions that nock replaces', () =>
    serving(
      (_request, response) => response.end(),
      async (baseUrl) => {
        nock.restore();
        const [keptFetch, keptGet] = [fetch, http.get];
        for (const send of [() => keptFetch(baseUrl), () => once(keptGet(baseUrl), 'response')]) {
          const running = withPactStub({ pacts, baseUrl }, () => swallowed(send()));
          expect(await failureOf(running)).toContain('It went around nock');
        }
      },
    ));

  test('nor one whose request another copy of nock refused', async () => {
    const script = `
      require('nock').disableNetConnect();
      for (const file in require.cache) delete require.cache[file];
      require('nock').disableNetConnect();
      require('handfast/nock').withPactStub(${JSON.stringify(options)}, () => {
        require('node:https').get('${PAYMENTS}/health').on('error', () => undefined);
      });`;
    const { output } = await run(process.execPath, ['-e', script], { cwd: ROOT });
    expect(output).toContain('Another copy of nock took it');
  });

  test('NOCK_OFF is refused', () => {
    const replaced = jest.replaceProperty(process, 'env', { ...process.env, NOCK_OFF: 'true' });
    expect(() => stubFromPact(options)).toThrow('NOCK_OFF');
    replaced.restore();
    expect(nock.activeMocks()).toEqual([]);
  });

  test('the verifier and the mock server work while a stub answers the provider', async () => {
    const onServer = contract({ consumer: 'web', provider: 'shop' })
      .interaction('it')
      .request({ method: 'GET', path: '/', query: { a: like('1') } })
      .response({ status: 200 });
    const paths = [];
    const app: http.RequestListener = ({ url }, response) => {
      paths.push(url);
      void textAt(`${PAYMENTS}/health`).then((text) => response.setHeader('Content-Type', 'text/plain').end(text));
    };
    const other = { ...health('payments'), description: 'other', request: { method: 'GET', path: '/other' } };
    const shopPact = pactFile('shop', { interactions: [health('payments'), other] }, scratchFolder());

    await withPactStub(options, async () => {
      await onServer.run(({ url }) => clients.axios(url, { at: '/?a=2' }));
      expect((await verify({ app, pacts: [shopPact] })).success).toBe(true);
    });
    expect(paths.sort()).toEqual(['/health', '/other']);
  });
});

describe('a stub that is never stopped', () => {
  const script = `
    require('handfast');
    console.log('handfast loads nock:', require.resolve('nock') in require.cache);
    require('nock').disableNetConnect();
    require('handfast/nock').stubFromPact(${JSON.stringify(options)});
    fetch('${PAYMENTS}/forgotten');`;

  test('fails the process, in which only handfast/nock needs nock', async () => {
    const { code, output } = await run(process.execPath, ['-e', script], { cwd: ROOT });
    expect(output).toContain('handfast loads nock: false');
    expect(output).toMatch(/No interaction matches GET \/forgotten[^]*had not been stopped/);
    expect(code).toBe(1);
  });

  test("fails the test file, through the runner's afterAll", async () => {
    const { auditAfterTestFile } = await import('../../src/stub/forgotten-stubs');
    const hooks = [];
    const addHook = jest.spyOn(globalThis, 'afterAll').mockImplementation((hook) => hooks.push(hook));
    auditAfterTestFile();
    expect(hooks).toEqual([]);
    const beforeTests = jest.spyOn(expect, 'getState').mockReturnValueOnce({} as never);
    auditAfterTestFile();
    for (const spy of [addHook, beforeTests]) spy.mockRestore();

    const stub = stubFromPact(options);
    void fetch(`${PAYMENTS}/forgotten`);
    await expect(hooks[0]()).rejects.toThrow('GET /forgotten');
    await stub.stop();
  });
});
