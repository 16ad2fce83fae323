import { joinPacts } from '../../../src/broker/pacts/join-pacts';
import { readPactDocument } from '../../../src/broker/pacts/pact-document';
import type { VersionDetails } from '../../../src/broker/registry/interface';
import { BROKERS, pactOf, refusal, Story } from '../support';

const joinFiles = (files) => joinPacts(files.map(readPactDocument));

describe.each(BROKERS)('publishing on %s', (kind) => {
  const conflict = (code: string, message = '') => refusal(kind === 'http' ? 'broker-refused' : code, message);
  let story: Story;
  beforeEach(async () => {
    story = await Story.on(kind);
  });

  test('tells new, known and repeated content apart', async () => {
    const statuses = [];
    for (const version of ['web 1', 'web 2', 'web 2'] as const)
      statuses.push(...(await story.publish(version, 'shop')));
    expect(statuses.map(({ status }) => status)).toEqual(['new-content', 'known-content', 'repeated']);
  });

  test('gives back the text that each version sent', async () => {
    const compact =
      '{"consumer":{"name":"web"},"provider":{"name":"shop"},"interactions":[{"n":[1.0,9007199254740993],"s":"é😀\\u0000"}]}';
    const texts = [compact, `${compact.replaceAll(',', ',\r\n\t')}\n`];
    for (const [index, text] of texts.entries()) {
      await story.broker.publish({ version: `${index}`, pacts: [{ source: 'a.json', text }] });
      const [served] = await story.broker.pactsToVerify({ provider: 'shop', selectors: [] });
      // A server adds fields of its own at the ends of objects.
      const start = expect.stringContaining(text.slice(0, text.indexOf('}]}')));
      expect(served?.text).toEqual(kind === 'http' ? start : text);
    }
  });

  test('stores nothing when one pact has changed under its version', async () => {
    await story.publish('web 1', 'shop');
    const pacts = [pactOf('web', 'bank'), pactOf('web', 'shop', 'B')];
    await expect(story.broker.publish({ version: '1', branch: 'main', pacts })).rejects.toEqual(
      conflict('pact-changed', kind === 'http' ? 'was sent differs' : 'web-shop.json differs'),
    );
    await expect(story.broker.publish({ version: '1', pacts, merge: true })).rejects.toEqual(
      conflict('pact-changed', 'Publish all the parts in one command'),
    );
    expect((await story.ask('web 1')).rows).toMatchObject([{ provider: 'shop' }]);
    expect(await story.broker.pactsToVerify({ provider: 'shop', selectors: [{ branch: 'main' }] })).toEqual([]);
  });

  test('refuses a name that resembles shop until it is created', async () => {
    await story.publish('web 1', 'shop');
    for (const name of ['Shop', 'shops', 'shop-api', 'ShopAPI', 'shop_services']) {
      await expect(story.publish('web 1', name)).rejects.toEqual(conflict('similar-name', 'resembles "shop"'));
      await expect(story.publish(`${name} 1`, 'bank')).rejects.toEqual(conflict('similar-name'));
      await story.version(`${name} 1`);
      await expect(story.publish('web 1', name)).resolves.toHaveLength(1);
    }
  });

  test('refuses a name that differs only in ways that cannot be seen', async () => {
    await story.publish('web 1', 'caf\u00e9');
    for (const name of ['cafe\u0301', '\ufeffcaf\u00e9', 'caf\u200b\u00e9']) {
      await expect(story.publish('web 1', name)).rejects.toEqual(conflict('similar-name', 'update-pacticipant --name'));
    }
  });

  test('keeps quotes and SQL in names as text', async () => {
    const name = `x');drop/**/table/**/versions;--"%`;
    await story.publish(`${name} ${name}`, 'shop', 'A', { branch: name, tags: [name] });
    const selectors = [{ application: name, tag: name, branch: name, latest: true }];
    expect((await story.ask('web 1', { selectors })).rows).toMatchObject([{ consumer: name, consumerVersion: name }]);
  });

  test('refuses bad details, and nothing to publish', async () => {
    const cases: [Partial<VersionDetails>, string][] = [
      [{ version: ' ' }, 'The version of web is empty'],
      [{ version: '1\n2' }, 'line break'],
      [{ version: 'x'.repeat(256) }, 'longer than 255'],
      [{ branch: '' }, 'The branch of web'],
      [{ tags: ['a', '\ud800'] }, 'A tag of web'],
      [{ buildUrl: 'a\nb' }, 'build URL'],
      [{ buildUrl: '\ud800' }, 'build URL'],
    ];
    for (const [details, message] of cases) {
      await expect(story.publish('web 1', 'shop', 'A', details)).rejects.toEqual(refusal('invalid-name', message));
    }
    await expect(story.broker.publish({ version: '1', pacts: [] })).rejects.toEqual(refusal('no-pacts'));
  });
});

describe('reading and joining files', () => {
  const specification = (version: string) => ({ metadata: { pactSpecification: { version } } });

  test('joins the interactions and messages of a pair, and leaves a lone file as it is', () => {
    const lone = pactOf('web', 'bank');
    const [joined, other] = joinFiles([
      pactOf('web', 'shop', 'A', specification('3.0')),
      lone,
      pactOf('web', 'shop', 'B', { messages: [{ description: 'M' }], ...specification('3.0.0') }),
      pactOf('web', 'shop', 'A', { messages: [{ description: 'N' }], ...specification('3.0.0') }),
    ]);
    expect(JSON.parse(joined?.text ?? '')).toMatchObject({
      interactions: [{ description: 'A' }, { description: 'B' }],
      messages: [{ description: 'M' }, { description: 'N' }],
    });
    expect(other).toEqual(lone);
  });

  test.each(['providerStates', 'provider_states', 'providerState', 'provider_state'])(
    'tells namesakes apart by their %s',
    (key) => {
      const interactions = ['in stock', 'sold out'].map((name) => ({
        description: 'A',
        [key]: key.endsWith('s') ? [{ name }] : name,
      }));
      const [joined] = joinFiles(interactions.map((one) => pactOf('web', 'shop', 'A', { interactions: [one] })));
      expect(JSON.parse(joined?.text ?? '').interactions).toEqual(interactions);
    },
  );

  test.each([
    [{ interactions: [{ description: 'A', response: { status: 404 } }] }, 'disagree about the interaction "A"'],
    [specification('4.0'), 'different versions of the Pact specification. Have both written in one version'],
  ])('refuses to join a file with %j', (difference, message) => {
    const files = [pactOf('web', 'shop'), pactOf('web', 'shop', 'A', difference)];
    expect(() => joinFiles(files)).toThrow(refusal('conflicting-pacts', message));
  });

  test.each([
    ['{', 'invalid-json', 'a.json is not valid JSON'],
    ['[]', 'invalid-pact', 'a.json is not a pact: it is not a JSON object'],
    ['{"consumer":{"name":"web"}}', 'invalid-pact', 'provider.name is missing'],
    ['{"consumer":{"name":""}}', 'invalid-name', 'In a.json, consumer.name is empty'],
    ['{"messages":{}}', 'invalid-pact', 'messages is not a list'],
    ['{"interactions":[1]}', 'invalid-pact', 'interactions is not a list of objects'],
  ])('refuses the file %s', (text, code, message) => {
    expect(() => joinFiles([{ source: 'a.json', text }])).toThrow(refusal(code, message));
  });
});
