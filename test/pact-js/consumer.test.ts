import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { get } from 'node:https';
import { join } from 'node:path';
import * as handfast from 'handfast';
import {
  MatchersV2,
  MatchersV3,
  MessageConsumerPact,
  PactV2,
  PactV3,
  PactV4,
  SpecificationVersion,
} from 'handfast/pact';
import { z } from 'zod';
import { selfSigned } from '../../src/record/mock/certificate';
import { withLock } from '../../src/support/files/lock';
import { realProcess } from '../../src/support/real-process';
import { record, scratchFolder, serving } from '../support/recording';

const GET = { method: 'GET', path: '/' } as const;

function setting(more = {}) {
  const dir = scratchFolder();
  const file = join(dir, 'web-shop.json');
  const read = () => JSON.parse(readFileSync(file, 'utf8'));
  const options = { consumer: 'web', provider: 'shop', dir, ...more };
  const prove = (description, body = undefined, own = {}) =>
    new PactV3({ ...options, ...own })
      .uponReceiving(description)
      .withRequest(GET)
      .willRespondWith({ status: 200, body })
      .executeTest(({ url }) => fetch(url));
  const names = () => read().interactions.map(({ description }) => description);
  return { options, file, read, prove, names, version: () => read().metadata.pactSpecification.version };
}

const verifyAgainst = (file, answer) =>
  handfast.verify({
    pacts: [file],
    quiet: true,
    app: (_request, response) => response.setHeader('Content-Type', 'application/json').end(JSON.stringify(answer)),
  });

describe('PactV2', () => {
  const interaction = (uponReceiving, path = '/') => ({
    uponReceiving,
    withRequest: { ...GET, path },
    willRespondWith: { status: 200 },
  });

  test('keeps its address over tests, and leaves a failed one out of the pact', async () => {
    const { options, names } = setting();
    const provider = new PactV2(options);
    await provider.setup();
    const attempt = async (name, path) => {
      await provider.addInteraction(interaction(name));
      await fetch(provider.mockService.baseUrl + path);
      return provider.verify();
    };

    await attempt('first', '/');
    await expect(attempt('second', '/other')).rejects.toThrow('Unexpected request: GET /other');
    await attempt('third', '/');
    await fetch(provider.mockService.baseUrl);
    expect(() => provider.verify()).toThrow('No interaction had been added');
    await provider.finalize();
    expect(names()).toEqual(['first', 'third']);
  });

  test('two mocks share a fixed port in turn, even where nothing waits for addInteraction', async () => {
    const port = await serving(undefined, async (url) => Number(new URL(url).port));
    const { options, names } = setting({ port });
    const providers = [new PactV2(options), new PactV2(options)];
    for (const provider of providers) await provider.setup();

    for (const [index, provider] of [...providers, ...providers].entries()) {
      void provider.addInteraction(interaction(`test ${index}`));
      await fetch(`http://127.0.0.1:${port}`);
      await provider.verify();
    }
    expect(names()).toHaveLength(4);
  });

  test('an interaction that a hook adds twice need be requested once, but another request under its name is owed', async () => {
    const provider = new PactV2(setting().options);
    await provider.setup();
    for (const path of ['/', '/', '/other']) await provider.addInteraction(interaction('it', path));
    await fetch(provider.mockService.baseUrl);

    expect(() => provider.verify()).toThrow(/contract with shop.\n\nNever sent: GET \/other \("it"\)\nCheck/);
    await provider.finalize();
  });

  test("serves HTTPS under the user's certificate", async () => {
    const { options } = setting();
    const { cert, key } = selfSigned();
    const [sslcert, sslkey] = [join(options.dir, 'cert.pem'), join(options.dir, 'key.pem')];
    writeFileSync(sslcert, cert);
    writeFileSync(sslkey, key);
    const provider = new PactV2({ ...options, ssl: true, sslcert, sslkey });
    await provider.setup();
    await provider.addInteraction(interaction('it'));

    const status = new Promise((resolve, reject) =>
      get(provider.mockService.baseUrl, { ca: cert }, (response) => resolve(response.resume().statusCode)).on(
        'error',
        reject,
      ),
    );
    expect(await status).toBe(200);
    await provider.finalize();
  });
});

test('a port that is taken is named', () =>
  serving(undefined, async (url) => {
    const { port } = new URL(url);
    await expect(setting({ port: Number(port) }).prove('it')).rejects.toThrow(
      `127.0.0.1:${port}: another test or program`,
    );
  }));

test.each([
  [
    'a plugin',
    (options) => new PactV4(options).addInteraction().usingPlugin({ plugin: 'matt', version: '1' }),
    'the Pact plugin matt',
  ],
  ['no name', (options) => new PactV3({ ...options, consumer: '' }), 'The consumer needs a name'],
  ['V1', (options) => new PactV3({ ...options, spec: 1 }), 'must be V2, V3 or V4'],
  ['a request first', (options) => new PactV3(options).withRequest(GET), 'Call uponReceiving()'],
  [
    'no response',
    (options) =>
      new PactV3(options)
        .uponReceiving('it')
        .withRequest(GET)
        .executeTest(() => 1),
    '"it" needs both',
  ],
  [
    'a missing file',
    (options) => new PactV3(options).uponReceiving('it').withRequestBinaryFile(GET, 'image/png', 'none.png'),
    'Cannot read none.png',
  ],
  [
    'rules for no part',
    (options) =>
      new PactV3(options)
        .uponReceiving('it')
        .withRequestMatchingRules(GET, { bdy: [] })
        .willRespondWith({ status: 200 })
        .executeTest(() => 1),
    'bdy name no part',
  ],
  [
    'our own comment',
    (options) => new PactV4(options).addInteraction().comment({ key: 'handfast', value: '' }),
    'Choose another key',
  ],
  ['an example that breaks its pattern', () => MatchersV2.term({ generate: 'a', matcher: 'b' }), 'does not match /b/'],
  ['a list outside its bounds', () => MatchersV3.atMostLike(1, 1, 3), 'outside its own bounds'],
  ['a fraction for an integer', () => MatchersV3.integer(1.5), '1.5 is not one'],
])('refuses %s', (_, misuse, message) => expect((async () => misuse(setting().options))()).rejects.toThrow(message));

describe('schema() inside a test of pact-js', () => {
  const body = { price: handfast.schema(z.number().max(10), 9.5), name: MatchersV3.like('Mug') };

  test('makes the file V4, so that the provider is held to it', async () => {
    const { prove, file, version, names } = setting();
    await prove('plain');
    await prove('with a schema', body);

    expect([version(), names()]).toEqual(['4.0', ['plain', 'with a schema']]);
    await verifyAgainst(file, { price: 3, name: 'Cup' });
    await expect(verifyAgainst(file, { price: 11, name: 'Cup' })).rejects.toThrow('$.price');
  });

  test('is marked as lost where the test asks for V3', async () => {
    const { prove, read, version } = setting({ spec: SpecificationVersion.SPECIFICATION_VERSION_V3 });
    await prove('it', body);

    expect([version(), read().metadata.handfast.recording]).toEqual([
      '3.0.0',
      { providers: ['shop'], whole: false, lostSchemas: true },
    ]);
  });
});

describe('a file that tests write by themselves', () => {
  test('rises to the version that its interactions need', async () => {
    const { options, prove, version, read } = setting();
    await prove('a', { n: MatchersV3.like(1) }, { spec: SpecificationVersion.SPECIFICATION_VERSION_V2 });
    expect(version()).toBe('2.0.0');
    await new PactV3({ ...options, spec: SpecificationVersion.SPECIFICATION_VERSION_V2 })
      .given('a state', { id: 1 })
      .uponReceiving('b')
      .withRequest(GET)
      .willRespondWith({ status: 200 })
      .executeTest(({ url }) => fetch(url));
    expect(version()).toBe('3.0.0');
    await new MessageConsumerPact(options)
      .expectsToReceive('c')
      .withContent({ n: 1 })
      .verify(async () => 1);

    expect(version()).toBe('4.0');
    expect(read().interactions).toMatchObject([
      { response: { matchingRules: { body: { '$.n': { matchers: [{ match: 'type' }] } } } } },
      { providerStates: [{ params: { id: 1 } }] },
      { type: 'Asynchronous/Messages' },
    ]);
  });

  test('is whole after each test when it is large, and says when a description loses its first content', async () => {
    const { prove, read } = setting();
    const warnings = jest.spyOn(realProcess.stderr, 'write').mockReturnValue(true);
    const wanted = new Map();
    for (const [step, name] of [...'abcdeeadfb'].entries()) {
      wanted.set(name, `é${step}`.repeat(8000));
      await prove(name, { text: wanted.get(name) });
      const found = read().interactions.map(({ description, response }) => [description, response.body.text]);
      expect(found.sort()).toEqual([...wanted].sort());
    }

    expect(warnings).toHaveBeenCalledWith(expect.stringContaining('two tests give "e" different contents'));
    warnings.mockRestore();
  });

  test("keeps another tool's interactions, however that file was saved", async () => {
    const { prove, file, names } = setting();
    const old = {
      consumer: { name: 'web' },
      provider: { name: 'shop' },
      interactions: [{ description: 'old', request: GET, response: { status: 200 } }],
    };
    writeFileSync(file, `\uFEFF${JSON.stringify(old, null, '\t').replaceAll('\n', '\r\n')}`, 'utf16le');
    await prove('new');

    expect(names()).toEqual(['new', 'old']);
  });

  test.each([
    ['<<<<<<< HEAD', 'is not valid JSON'],
    ['{"consumer":{"name":"web-"},"provider":{"name":"shop"},"interactions":[]}', 'holds the pact of web- with shop'],
  ])('is left alone if it holds %s', async (text, message) => {
    const { prove, file } = setting();
    writeFileSync(file, text);

    await expect(prove('it')).rejects.toThrow(message);
    expect([readFileSync(file, 'utf8'), existsSync(`${file}.lock`)]).toEqual([text, false]);
  });

  test('that cannot be written fails the test', async () => {
    const { prove, file } = setting();
    mkdirSync(`${file}.tmp`);

    await expect(prove('it')).rejects.toThrow(`Cannot write ${file}`);
  });

  test('is not held up for ever by the lock of a process that was killed', () => {
    const lock = join(scratchFolder(), 'lock');
    writeFileSync(lock, '');

    expect([withLock(lock, () => 'done', 5), existsSync(lock)]).toEqual(['done', false]);
  });
});

describe("the native builder takes pact-js's forms", () => {
  const served = async (body) => {
    let text;
    const { file } = await record((api) =>
      api
        .interaction('it')
        .request(GET)
        .response({ status: 200, body })
        .run(async ({ url }) => (text = await (await fetch(url)).text())),
    );
    return { text, file };
  };

  test('eachLike with { min }', async () => {
    const { text, file } = await served(handfast.eachLike(1, { min: 2 }));

    expect(text).toBe('[1,1]');
    await expect(verifyAgainst(file, [1])).rejects.toThrow('at least 2');
  });

  test('an XmlBuilder', async () => {
    const body = new handfast.XmlBuilder('1.0', 'UTF-8', 'list').build((list) =>
      list.eachLike('item', { id: handfast.integer(1) }, (item) => item.appendText(handfast.like('a & b'))),
    );
    const { text, file } = await served(body);
    const against = (xml) =>
      handfast.verify({
        pacts: [file],
        quiet: true,
        app: (_, response) => response.setHeader('Content-Type', 'application/xml').end(xml),
      });

    expect(text).toBe("<?xml version='1.0'?><list><item id='1'>a &amp; b</item></list>");
    await against('<list><item id="2">x</item><item id="3">y</item></list>');
    await expect(against('<list><item id="two">x</item></list>')).rejects.toThrow('@id');
    await expect(served(new handfast.XmlBuilder('1.0', 'UTF-8', 'a><b').build(() => 0))).rejects.toThrow(
      'no name in XML',
    );
  });

  test('decimal of a whole number, which it serves as a decimal', async () => {
    expect((await served({ n: handfast.decimal(1) })).text).toBe('{"n":1.0}');
  });
});
