import { once } from 'node:events';
import { connect } from 'node:net';
import fc from 'fast-check';
import { listen } from '../../src/broker/server/listen';
import { outsideLink } from '../../src/support/html/components';
import { layOut } from '../../src/support/html/graph-layout';
import { html } from '../../src/support/html/html';
import { pactOf, Story } from '../broker/support';
import { startBroker } from '../support/broker-server';
import { DATABASES, newDatabase } from '../support/databases';
import { runs, seedOr } from '../support/search';
import { visit } from './site-support';

test('templates escape all but markup, and only http addresses become links', () => {
  const inner = html`<b>${`<"'&>`}</b>`;
  expect(html`${[inner, 0, false, undefined, ['<']]}`.text).toBe('<b>&lt;&quot;&#39;&amp;&gt;</b>0&lt;');
  const addresses = ['https://ci.example/1', 'javascript:alert(1)', ' http://a', '//a', 'data:text/html,', 'http://'];
  expect(addresses.filter((address) => outsideLink(address).text.includes('<a'))).toEqual(['https://ci.example/1']);
});

test('a graph with any cycles gives each node one place, and each edge a way across the columns', () => {
  const name = fc.constantFrom(...'abcdef');
  const edges = fc.array(
    fc.record({ from: name, to: name }).filter(({ from, to }) => from !== to),
    { maxLength: 16 },
  );
  const holds = fc.property(edges, (all) => {
    const { columns, routes } = layOut(all);
    const names = new Set(all.flatMap(({ from, to }) => [from, to]));
    expect(
      columns
        .flat()
        .flatMap((slot) => slot.name ?? [])
        .sort(),
    ).toEqual([...names].sort());
    expect(routes).toHaveLength(all.length);
    for (const { edge, slots, isReversed } of routes) {
      expect(slots.at(isReversed ? 0 : -1)?.name).toBe(edge.to);
      expect(slots.every(({ column }, index) => column === slots[0]!.column + index)).toBe(true);
    }
  });
  fc.assert(holds, { seed: seedOr(7), numRuns: runs(30) });
});

test('a browser gets pages where other clients get JSON', async () => {
  const server = await startBroker();
  const empty = await visit(server, '/');
  expect(empty.words).toContain('handfast publish');
  expect(empty.headers.get('content-security-policy')).toMatch(/^default-src 'none'.*frame-ancestors 'none'$/);
  const java = 'text/html, image/gif, image/jpeg, *; q=.2, */*; q=.2';
  for (const Accept of ['*/*', 'application/hal+json', 'text/html, application/json', 'text/html;q=0', java]) {
    const { headers } = await visit(server, '/', { Accept });
    expect([Accept, headers.get('content-type'), headers.get('vary')]).toEqual([
      Accept,
      expect.stringContaining('json'),
      'Accept',
    ]);
  }
  expect(await visit(server, '/nothing')).toMatchObject({
    status: 404,
    words: expect.stringContaining('nothing at this'),
  });
  expect(await visit(server, '/pacticipants?page=0')).toMatchObject({
    status: 400,
    words: expect.stringContaining('page number'),
  });
});

test.each(DATABASES)('on %s, pages and badges are green only for the versions that passed', async (kind) => {
  const server = await startBroker({ database: await newDatabase(kind) });
  const story = await Story.begin(server.database);
  const wordsAt = async (target: string) => (await visit(server, target)).words;
  const badgeAt = async (target: string) => /<title>.*: (.*)<\/title>/.exec((await visit(server, target)).text)?.[1];
  const pact = '/pacts/provider/shop/consumer/web/latest';
  const deploy = '/pacticipants/web/branches/main/latest-version/can-i-deploy/to-environment/production/badge';
  const ask = '/can-i-deploy?pacticipant=web&version=1&environment=production';

  await story.publish('web 1', 'shop', 'A', { branch: 'main', tags: ['100%'] });
  expect(await wordsAt('/')).toContain('web 1 shop ? No provider');
  await story.verify('web 1', 'shop 1', true, { providerBranch: 'main', providerTags: ['prod'] });
  await story.deploy('shop 1');
  expect(await wordsAt('/')).toContain('web 1 shop 1 ✓ Passed');
  expect(await wordsAt('/?environment=production')).toContain('web shop – Not in use');
  expect(await wordsAt(ask)).toContain('Yes: web 1 to production');
  const byTag = await visit(server, ask.replace('environment=production', 'to=prod'));
  expect([byTag.words.includes('Yes:'), /<option[^>]*selected/.test(byTag.text)]).toEqual([true, false]);
  expect([await badgeAt(`${pact}/badge.svg`), await badgeAt(deploy)]).toEqual(['verified', 'yes']);

  await story.version('shop 2', { branch: 'main' });
  await story.verify('web 1', 'shop 3', true, { providerBranch: 'feature' });
  await story.deploy('shop 2', 'production', 'canary');
  await story.deploy('web 1');
  expect(await wordsAt('/')).toContain('web 1 shop 2 ? Not verified');
  expect(await wordsAt('/?environment=production')).toContain('web 1 shop 2 ? Not verified worst of 2 pairs');
  expect(await wordsAt(ask)).toMatch(/No: web 1 to production.*shop 2 has never verified/);
  expect([await badgeAt(`${pact}/badge.svg`), await badgeAt(deploy)]).toEqual(['unknown', 'unknown']);

  await story.verify('web 1', 'shop 2', false);
  await story.publish('web 2', 'shop', 'B', { branch: 'feature' });
  expect(await wordsAt('/?status=failed&search=WE')).toContain('web 1 shop 2 ✕ Failed');
  expect(await wordsAt('/?status=passed')).toContain('No integration matches');
  expect(await wordsAt('/matrix/provider/shop/consumer/web')).toMatch(
    /3 feature 2 main in production 1 main in production 2 feature( \? Not verified){3} 1 main in production ✓ Passed ✕ Failed ✓ Passed/,
  );
  const badges = {
    [`${pact}/badge`]: 'failed',
    [`${pact}/100%25/badge.svg`]: 'failed',
    '/matrix/provider/shop/latest/prod/consumer/web/latest/100%25/badge.svg': 'verified',
    '/pacticipants/web/latest-version/100%25/can-i-deploy/to/prod/badge': 'yes',
    '/pacticipants/web/main-branch/can-i-merge/badge': 'no',
    [deploy]: 'no',
    [deploy.replace('production', 'nowhere')]: 'unknown',
    [deploy.replace('main', 'no/branch')]: 'unknown',
  };
  for (const [target, word] of Object.entries(badges)) expect([target, await badgeAt(target)]).toEqual([target, word]);

  expect(await wordsAt('/pacticipants/shop')).toMatch(
    /production canary 2 Deployed.*production 1 Deployed.*main main branch 2/,
  );
  expect(await wordsAt('/pacticipants/web?search=%25')).toMatch(/See 1 main 100% production [^?]*\? Badge/);
  expect(await wordsAt('/pacticipants/web?search=_')).toContain('No version was found');
  expect(await wordsAt('/pacticipants/web/versions/1')).toContain('web 1 shop 2 ✕ Failed');
  for (const target of [ask.replace('=production', '=nowhere'), ask.replace('=1', '='), `${ask}&ignore=shop`]) {
    expect(await visit(server, target)).toMatchObject({ status: 400, words: expect.not.stringContaining('Yes:') });
  }
});

test('many integrations come in pages, the graph keeps to one application, and links keep the base path', async () => {
  const server = await startBroker({ baseUrl: 'http://localhost/broker' });
  const { broker } = await Story.begin(server.database);
  await broker.publish({ version: '1', pacts: Array.from({ length: 27 }, (_, n) => pactOf('web', `api-${100 + n}`)) });
  const first = await visit(server, '/broker/');
  expect(first.words).toMatch(/Dependencies of web.*The worst 16 of 27.*Page 1 of 2/);
  expect(first.text.match(/(href|action|src)="(?!http:\/\/localhost\/broker\/|#|data:)[^"]*/g)).toBeNull();
  expect((await visit(server, '/?integrations=2')).words).toMatch(/See web 1 api-125 .* api-126 .*Page 2 of 2/);
  expect((await visit(server, '/?focus=api-126')).words).toMatch(/As text web uses api-126: no provider An arrow/);
  expect((await visit(server, '/pacticipants?search=I-126')).words).toMatch(/In test api-126 None None $/);
});

test("a browser's spare connection does not hold up a stop", async () => {
  const listener = await listen((_request, response) => response.end(), { host: '127.0.0.1', port: 0 });
  const spare = connect(Number(new URL(listener.url).port), '127.0.0.1').resume();
  await once(spare, 'connect');
  await fetch(listener.url);
  const ended = once(spare, 'close');
  await listener.close(3_600_000);
  expect(await ended).toEqual([false]);
});
