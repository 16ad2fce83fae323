import { openStore } from '../../src/broker/database/open-store';
import { beginImport } from '../../src/broker/import/queries/runs';
import { documentOf, pactOf, Story } from '../broker/support';
import { startBroker, type TestBroker } from '../support/broker-server';
import { DATABASES, newDatabase } from '../support/databases';
import { visit } from './site-support';

const MAIN = { branch: 'main' };
const ON_MAIN = { providerBranch: 'main' };
const PAIR_BADGE = '/integrations/provider/shop/consumer/web/badge.svg';
const PACT_BADGE = '/pacts/provider/shop/consumer/web/latest/badge.svg';
const DEPLOY_BADGE = '/pacticipants/shop/branches/main/latest-version/can-i-deploy/to-environment/production/badge';
const MATRIX = '/matrix/provider/shop/consumer/web';

const RECORDED_TWO = { metadata: { handfast: { recording: { providers: ['shop', 'bank'], whole: true } } } };
const LOST_SCHEMAS = { metadata: { handfast: { format: 1 }, pactSpecification: { version: '3.0.0' } } };

let server: TestBroker;
let story: Story;

async function begin(settings: Parameters<typeof startBroker>[0] = {}): Promise<void> {
  server = await startBroker(settings);
  story = await Story.begin(server.database);
}

/** The same database, behind a server with other rules. */
async function restart(settings: Parameters<typeof startBroker>[0]): Promise<void> {
  server = await startBroker({ ...settings, database: server.database });
}

const wordsAt = async (target: string) => (await visit(server, target)).words;
const badgeAt = async (target: string) => /<title>.*: (.*)<\/title>/.exec((await visit(server, target)).text)?.[1];
const badgesAt = (...targets: string[]) => Promise.all(targets.map(badgeAt));
const local = (address: string) => address.slice(server.url.length).replaceAll('&amp;', '&').replace(/#.*/, '');

/** The badges that a page offers. */
async function offeredAt(target: string) {
  const { text } = await visit(server, target);
  return badgesAt(...[...text.matchAll(/<img src="([^"]*)"/g)].map(([, address = '']) => local(address)));
}

/** Where the first link with these words leads. */
async function linkAt(target: string, words: string): Promise<string> {
  const links = [...(await visit(server, target)).text.matchAll(/<a\s[^>]*?href="([^"]*)"[^>]*>(.*?)<\/a\s*>/gs)];
  const found = links.find(([, , inner = '']) => inner.replace(/<[^>]*>/g, '').trim() === words);
  if (found?.[1] === undefined) throw new Error(`${target} has no link "${words}"`);
  return found[1].startsWith(server.url) ? local(found[1]) : found[1];
}

/** The main branches pass with each other, and what is in production does not. */
async function failInProduction(): Promise<void> {
  await story.publish('web 1', 'shop', 'A', MAIN);
  await story.publish('web 2', 'shop', 'B', MAIN);
  await story.verify('web 1', 'shop 1', true, ON_MAIN);
  await story.verify('web 1', 'shop 2', false, { ...ON_MAIN, buildUrl: 'https://ci.example/7' });
  await story.verify('web 2', 'shop 2', true, ON_MAIN);
  for (const named of ['shop 1', 'web 1', 'shop 2'] as const) await story.deploy(named);
}

describe('badges', () => {
  beforeEach(() => begin());

  test("on both sides' pages follow the row, although the provider names no branch", async () => {
    await story.publish('web 1', 'shop', 'A', MAIN);
    expect(await offeredAt('/pacticipants/web')).toEqual(['unknown', 'unknown']);
    for (const [success, word] of [
      [true, 'verified'],
      [false, 'failed'],
    ] as const) {
      await story.verify('web 1', 'shop 1', success);
      for (const name of ['web', 'shop']) expect(await offeredAt(`/pacticipants/${name}`)).toEqual([word, word]);
    }
  });

  test('stay red while the main branch fails, unless they ask about another', async () => {
    await story.publish('web 1', 'shop', 'A', MAIN);
    await story.publish('web 2', 'shop', 'B', { branch: 'feat/x' });
    await story.verify('web 1', 'shop 1', false, ON_MAIN);
    await story.verify('web 2', 'shop 1', true, ON_MAIN);
    await story.verify('web 1', 'shop 2', true, { providerBranch: 'fix' });
    expect(await badgesAt(PACT_BADGE, PAIR_BADGE, `${PAIR_BADGE}?branch=main`)).toEqual(['failed', 'failed', 'failed']);
    expect(await badgesAt(`${PAIR_BADGE}?branch=feat/x`, `${PACT_BADGE}?branch=fix`)).toEqual(['verified', 'verified']);
    expect(await offeredAt('/pacticipants/web?branch=feat/x')).toEqual(['verified', 'verified']);
    expect(await offeredAt('/pacticipants/shop?branch=fix')).toEqual(['verified', 'verified']);
    expect((await visit(server, `${PAIR_BADGE}?branch=fix`)).text).toContain('web/shop pact on fix: verified');
  });

  test('judge an environment, and know nothing of a name that the broker lacks', async () => {
    await failInProduction();
    await story.version('web 2', { tags: ['next'] });
    expect(await offeredAt('/pacticipants/shop')).toEqual(['verified', 'verified']);
    expect(await offeredAt('/pacticipants/shop?environment=production')).toEqual(['failed', 'failed']);
    expect(await offeredAt('/pacticipants/shop?environment=test')).toEqual(['not in use', 'not in use']);
    const tagged = PACT_BADGE.replace('latest', 'latest/next');
    expect(await badgesAt(tagged, `${tagged}?environment=production`)).toEqual(['verified', 'unknown']);
    for (const query of ['branch=none', 'environment=none'])
      expect(await badgesAt(`${PAIR_BADGE}?${query}`, `/pacticipants/web/badge?${query}`)).toEqual([
        'unknown',
        'unknown',
      ]);
  });

  test('are not green for a version that lost its pact, nor for a merge that left a consumer out', async () => {
    await story.publish('web 1', 'shop', 'A', { branch: 'trunk', tags: ['next'] });
    await story.verify('web 1', 'shop 1', true, ON_MAIN);
    expect(await badgeAt('/pacticipants/shop/main-branch/can-i-merge/badge')).toBe('unknown');
    await story.version('web 2', { branch: 'trunk', tags: ['next'] });
    const all = [PACT_BADGE, PACT_BADGE.replace('latest', 'latest/next'), '/pacticipants/shop/badge'];
    expect(await badgesAt(...all)).toEqual(['unknown', 'unknown', 'unknown']);
    expect(await wordsAt(MATRIX)).toContain('2 trunk ? Pact missing 1 trunk ✓ Passed');
  });
});

describe('the marks of weaker evidence', () => {
  beforeEach(async () => {
    await begin();
    await story.publish('web 1', 'shop', 'A', MAIN);
    await story.verify('web 1', 'shop 1', true, ON_MAIN);
  });

  test('name a consumer that was never recorded, which a strict server calls unknown', async () => {
    await story.deploy('shop 1');
    const remark = 'a consumer was never recorded in an environment';
    const version = '/pacticipants/shop/versions/1?environment=production';
    expect(await wordsAt('/?environment=production')).toContain(`web shop – Not in use ${remark}`);
    expect(await wordsAt(version)).toContain(`Yes: shop 1 to production (no pact applies). no pact applies ${remark}`);
    const badges = [DEPLOY_BADGE, `${PAIR_BADGE}?environment=production`];
    expect(await badgesAt(...badges)).toEqual(['yes, no pact applies, with a warning', 'not in use, with a warning']);
    await restart({ strict: true });
    expect(await wordsAt('/?environment=production')).toContain('web shop ? Never recorded');
    expect(await wordsAt(version)).toContain('No: shop 1 to production');
    expect(await badgesAt(...badges)).toEqual(['unknown', 'unknown']);
  });

  test('tell a provider that is gone from one that was dropped', async () => {
    await story.publish('web 2', 'bank', 'A', MAIN);
    await story.verify('web 2', 'bank 1', true, ON_MAIN);
    expect(await wordsAt('/')).toContain('web shop – Not in use a pact is gone, and nothing says why');
    expect(await badgeAt('/pacticipants/web/badge')).toBe('verified, with a warning');
    await restart({ strict: true });
    expect(await wordsAt('/')).toContain('web 2 shop ? Pact missing');
    expect(await badgeAt('/pacticipants/web/badge')).toBe('unknown');
    await story.broker.dropProvider({ consumer: 'web', provider: 'shop', version: '2' });
    expect(await wordsAt('/')).toContain('web shop – Not in use no longer used');
    expect(await badgeAt('/pacticipants/web/badge')).toBe('verified');
  });

  test('follow --missing-pacts warn', async () => {
    await story.version('web 2', MAIN);
    expect(await wordsAt('/')).toContain('web 2 shop ? Pact missing');
    await restart({ missingPacts: 'warn' });
    expect(await wordsAt('/')).toContain('web shop – Not in use a version has no pacts');
  });

  test('show a pact that was recorded and never published, also to its provider', async () => {
    await story.version('bank 1', MAIN);
    await story.broker.publish({ version: '2', ...MAIN, pacts: [pactOf('web', 'shop', 'A', RECORDED_TWO)] });
    for (const target of ['/', '/pacticipants/web', '/pacticipants/bank', '/pacticipants/web/versions/2'])
      expect(await wordsAt(target)).toContain('web 2 bank ? Pact missing');
    expect(await badgeAt('/pacticipants/web/badge')).toBe('unknown');
  });

  test('go with a pass that did not check the schemas, which is none on a strict server', async () => {
    await story.broker.publish({ version: '2', ...MAIN, pacts: [pactOf('web', 'shop', 'B', LOST_SCHEMAS)] });
    await story.verify('web 2', 'shop 1', true, ON_MAIN);
    const pages = ['/', '/pacticipants/shop', '/pacticipants/web/versions/2', MATRIX];
    for (const target of pages) expect(await wordsAt(target)).toContain('✓ Passed schemas not checked');
    expect(await wordsAt('/')).toMatch(/passed, 1 with a mark.*A square has a mark: schemas not checked/);
    expect(await offeredAt('/pacticipants/web')).toEqual(Array(2).fill('verified, schemas not checked'));
    const pact = '/pacts/provider/shop/consumer/web/version/2';
    const [result] = /\/pacts\/[^"]*verification-results\/\d+/.exec((await visit(server, pact)).text);
    await restart({ strict: true });
    for (const target of [...pages, pact])
      expect(await wordsAt(target)).toContain('? Not verified schemas not checked');
    expect(await wordsAt(result)).toContain('the gate does not pass this pact This server takes only full evidence');
    expect(await offeredAt('/pacticipants/web')).toEqual(['unknown', 'unknown']);
  });

  test('go with a rollback that rests on a document', async () => {
    await story.document('shop 2', documentOf(), MAIN);
    for (const named of ['web 1', 'shop 2', 'shop 1'] as const) await story.deploy(named);
    expect(await wordsAt('/pacticipants/shop')).toMatch(/production 2 Deployed [^✓]*✓ Yes document check/);
  });
});

test('during an import the pages warn, and no badge or rollback is green', async () => {
  await begin();
  await failInProduction();
  const store = await openStore(server.database, { create: true });
  await store.write((session) => beginImport(session, 'https://broker.example')).finally(() => store.close());
  expect(await offeredAt('/pacticipants/shop')).toEqual(['unknown', 'unknown']);
  expect(await wordsAt('/pacticipants/shop')).toMatch(/An import has not ended.*Unknown the gate could not judge/);
  expect(await wordsAt('/pacticipants/shop/versions/1?environment=production')).toContain(
    'The gate could not judge this',
  );
});

test('the overview says which version stood in for a main branch, and how to set one', async () => {
  await begin();
  await story.publish('web 1', 'shop', 'A', MAIN);
  await story.verify('web 1', 'shop 1', false, { providerBranch: 'trunk' });
  await story.verify('web 1', 'shop 2', true, { providerBranch: 'feature' });
  const words = await wordsAt('/');
  expect(words).toContain('and, for 1 application without one, the newest version');
  expect(words).toContain('shop has no main branch, so its newest version was judged: 2 on feature');
  expect(words).toContain('handfast create-or-update-pacticipant --name shop --main-branch BRANCH');
  await story.broker.saveApplication({ name: 'shop', mainBranch: 'trnuk' });
  expect(await wordsAt('/pacticipants/web')).toContain('shop has no version on its main branch trnuk');
  await story.broker.saveApplication({ name: 'shop', mainBranch: 'trunk' });
  expect(await wordsAt('/')).toMatch(/^(?!.*newest).*web 1 shop 1 ✕ Failed/);
});

test('a new broker guides until the first verification and deployment', async () => {
  await begin();
  expect(await wordsAt('/')).toMatch(/1\. Publish a pact next.*npm install.*handfast init consumer.*handfast publish/);
  await story.publish('web 1', 'shop', 'A', MAIN);
  expect(await wordsAt('/')).toMatch(/pact done 2\. Verify it next.*init provider --provider shop.*No provider/);
  await story.verify('web 1', 'shop 7', true);
  await story.publish('app 1', 'bank');
  // The example is a pair that has passed, and a no keeps the deployment from being recorded.
  expect(await wordsAt('/')).toContain('&amp;&amp; npx handfast record-deployment --app shop --version 7');
  await story.deploy('shop 7');
  expect(await wordsAt('/')).not.toContain('Publish a pact');
});

describe.each(DATABASES)('on %s', (kind) => {
  beforeEach(async () => {
    await begin({ database: await newDatabase(kind) });
    await failInProduction();
  });

  test('a failure in production stays in view when its links are followed, and shows from the other tabs', async () => {
    for (const words of ['web', 'shop', '1', '2'])
      expect(await wordsAt(await linkAt('/?environment=production', words))).toContain('web 1 shop 2 ✕ Failed');
    for (const target of ['/', '/pacticipants/web', '/pacticipants/shop/versions/2'])
      expect(await wordsAt(target)).toMatch(/Main branches production ✕ 1 failed test .*web 2 shop 2 ✓ Passed/);
    expect(await linkAt('/?environment=production', 'Build')).toBe('https://ci.example/7');
    for (const query of ['environment=none', 'branch=none'])
      expect((await visit(server, `/pacticipants/web?${query}`)).status).toBe(404);
  });

  test('the history says what was live, and whether it could go back today', async () => {
    const history = /today\? production 2 Deployed [^✓]* Live now production 1 Deployed .* UTC .* UTC (. \w+) Versions/;
    expect(history.exec(await wordsAt('/pacticipants/shop'))?.[1]).toBe('✓ Yes');
    expect(await wordsAt(await linkAt('/pacticipants/shop', '✓ Yes'))).toContain('Yes: shop 1 to production');
    await story.deploy('web 2');
    expect(history.exec(await wordsAt('/pacticipants/shop'))?.[1]).toBe('? Unknown');
    await story.verify('web 2', 'shop 1', false);
    expect(await wordsAt('/pacticipants/shop/versions/1')).toMatch(
      /today\? production 1 Deployed .* UTC .* UTC ✕ No $/,
    );
    expect(await wordsAt('/pacticipants/shop?environment=test')).not.toContain('Deployment history');
  });

  test('the matrix shows branches, and narrows to a branch or an environment', async () => {
    await story.publish('web 3', 'shop', 'C', { branch: 'feature' });
    const gridAt = async (query: string) =>
      (await wordsAt(`${MATRIX}?${query}`)).replace(/.*Version of shop /, '').trim();
    const both = '2 main in production 1 main';
    expect(await gridAt('branch=feature')).toBe(`${both} 3 feature ? Not verified ? Not verified`);
    expect(await gridAt('branch=main')).not.toContain('feature');
    const live = '2 main in production 1 main in production ✕ Failed';
    expect(await gridAt('environment=production&consumerBranch=&providerBranch=')).toBe(live);
    expect(await gridAt('environment=production&branch=main')).toBe(live);
    expect(await gridAt('environment=production&consumerBranch=feature')).toBe(
      '2 main in production 3 feature ? Not verified',
    );
    expect(await gridAt('branch=none')).toContain('There is no pact of web on none.');
    expect(await gridAt('providerBranch=feature')).toContain('There is no version of shop on feature.');
    expect((await visit(server, `${MATRIX}?environment=none`)).status).toBe(404);
  });

  test('a whole name finds only itself, and a page beyond the end is the last', async () => {
    for (let number = 1; number <= 16; number += 1)
      await story.version(`web d${number}`, { branch: `domain-${number}` });
    expect(await wordsAt('/pacticipants/web?search=main')).toMatch(/^(?!.*domain).*See 2 main .* 1 main /);
    expect(await wordsAt('/pacticipants/web?search=omain-16')).toContain('See d16 domain-16');
    expect(await wordsAt('/pacticipants/web?versions=99&branches=99')).toMatch(
      /See d1 domain-1 .*Page 2 of 2 .* domain-1 d1 .*Page 3 of 3/,
    );
    expect(await wordsAt('/?integrations=99')).toContain('web 2 shop 2');
    expect(await wordsAt('/pacticipants/web?history=99')).toContain('Live now');
    expect(await wordsAt(await linkAt('/pacticipants/web', 'domain-16'))).toMatch(
      /The head of domain-16.*Versions on domain-16/,
    );
  });
});

test('what is cut short is a link to the rest, and a display name is shown', async () => {
  await begin();
  await story.version('shop 1');
  await story.deploy('shop 1');
  for (const number of [1, 2, 3, 4, 5]) {
    await story.publish(`web ${number}`, 'shop');
    await story.release(`web ${number}`);
  }
  const pairs = await wordsAt(await linkAt('/?environment=production', 'worst of 5 pairs'));
  expect(pairs.match(/Not verified/g)).toHaveLength(5);
  expect(await wordsAt(await linkAt('/pacticipants', 'and 2 more'))).toMatch(
    /Since( production \d Released \S+ \S+ UTC){5}/,
  );
  await story.broker.saveApplication({ name: 'web', displayName: 'The storefront' });
  expect(await wordsAt('/pacticipants')).toMatch(/test shop 1 None web The storefront/);
  expect(await wordsAt('/pacticipants/web')).toContain('Applications The storefront web ');
});
