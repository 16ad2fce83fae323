import { Story } from '../broker/support';
import { startBroker } from '../support/broker-server';
import { shared } from './support';

const MAIN = { branch: 'main' };
const ON_MAIN = { providerBranch: 'main' };
const PHONE = { width: 360, height: 700 };
const DESKTOP = { width: 1280, height: 800 };

async function begin() {
  const { url, database } = await startBroker();
  return { url, story: await Story.begin(database), tab: shared().tab };
}

/** Each application uses the next, and only the last pair fails. */
async function chain(story: Story, names: string[]): Promise<void> {
  for (const [index, provider] of names.slice(1).entries()) {
    await story.publish(`${names[index]} 1`, provider, 'A', MAIN);
    await story.verify(`${names[index]} 1`, `${provider} 1`, index < names.length - 2, ON_MAIN);
  }
}

/** Runs in the page. */
const GRAPH = `(() => {
  const shown = [...document.querySelectorAll('.drawings > *')].filter((one) => one.checkVisibility());
  const all = (selector) => shown.flatMap((one) => [...one.querySelectorAll(selector)]);
  const spills = (inner, outer) => {
    const [a, b] = [inner.getBoundingClientRect(), outer.getBoundingClientRect()];
    return a.left < b.left || a.right > b.right;
  };
  return {
    shown: shown.map((one) => (one.matches('ul') ? 'list' : 'drawing')),
    failures: all('.sign.bad, .mark.bad').length,
    spilt: [
      ...all('.node, .sign, .mark').filter((one) => spills(one, document.querySelector('figure'))),
      ...all('.node text').filter((text) => spills(text, text.previousElementSibling)),
    ].map(({ textContent }) => textContent),
    isReadable: all('.node rect').every((node) => node.getBoundingClientRect().height >= 30),
    scrolls: document.documentElement.scrollWidth > innerWidth,
  };
})()`;
const WHOLE = { failures: 1, spilt: [], isReadable: true, scrolls: false };

test.each([
  ['short names', ['web', 'gateway', 'orders', 'stock', 'billing', 'ledger']],
  [
    'long, wide and Japanese names',
    [
      '注文管理サービス本番環境ゲートウェイ東京',
      'W'.repeat(30),
      'm'.repeat(19),
      'customer-notification-preferences',
      '在庫',
      '🛒'.repeat(15),
    ],
  ],
])('a chain of six with %s is drawn whole on every screen', async (_title, names) => {
  const { url, story, tab } = await begin();
  await chain(story, names);
  await tab.goto(url);
  for (const width of [320, 360, 768, 1024, 1280]) {
    await tab.setViewportSize({ width, height: 700 });
    expect([width, await tab.evaluate(GRAPH)]).toEqual([width, { ...WHOLE, shown: ['drawing'] }]);
  }
});

test('a graph that fits a phone in neither direction becomes a list, with the failure first', async () => {
  const { url, story, tab } = await begin();
  await chain(story, ['storefront-web', 'order-service', 'payment-service']);
  for (const name of ['mobile-application', 'partner-portal', 'back-office'])
    await story.publish(`${name} 1`, 'order-service');
  await tab.setViewportSize(PHONE);
  await tab.goto(url);
  expect(await tab.evaluate(GRAPH)).toEqual({ ...WHOLE, shown: ['list'] });
  expect(await tab.locator('.drawings li').first().innerText()).toBe('✕ order-service uses payment-service: failed');
  await tab.setViewportSize(DESKTOP);
  expect(await tab.evaluate(GRAPH)).toEqual({ ...WHOLE, shown: ['drawing'] });
});

test.each([PHONE, DESKTOP])(
  'at $width pixels, a failure in production leads to a rollback that gets a yes',
  async (size) => {
    const { url, story, tab } = await begin();
    await story.publish('web 1', 'shop', 'A', MAIN);
    await story.publish('web 2', 'shop', 'B', MAIN);
    await story.verify('web 1', 'shop 1', true, ON_MAIN);
    await story.verify('web 1', 'shop 2', false, ON_MAIN);
    await story.verify('web 2', 'shop 2', true, ON_MAIN);
    for (const named of ['shop 1', 'web 1', 'shop 2'] as const) await story.deploy(named);
    const rows = tab.getByRole('region', { name: 'Integrations' });
    await tab.setViewportSize(size);
    await tab.goto(url);
    await tab.getByRole('link', { name: 'production 1 failed' }).click();
    await rows.getByRole('link', { name: '2', exact: true }).click();
    expect(await tab.textContent('.verdict h2')).toBe('No: shop 2 to production (1 failed).');
    await rows.getByRole('link', { name: 'shop' }).click();
    await tab.waitForURL(`${url}/pacticipants/shop?environment=production`);
    expect(await rows.innerText()).toContain('Failed');

    const badge = await tab.getByAltText('The badge of shop', { exact: true }).getAttribute('src');
    expect(await tab.locator('.badges pre').first().innerText()).toBe(`![shop](${badge})`);
    expect(await (await fetch(badge ?? '')).text()).toContain('shop contracts in production: failed');

    await tab.getByRole('region', { name: 'Deployment history' }).getByRole('link', { name: 'Yes' }).click();
    expect(await tab.textContent('.verdict h2')).toBe('Yes: shop 1 to production (1 passed).');
  },
);

test("the keyboard narrows the matrix to a branch's pacts against production, and back", async () => {
  const { url, story, tab } = await begin();
  await chain(story, ['web', 'shop']);
  await story.deploy('shop 1');
  await story.version('shop 2', MAIN);
  await story.publish('web 2', 'shop', 'B', { branch: 'feat/cart' });
  await tab.goto(`${url}/matrix/provider/shop/consumer/web`);
  await tab.getByLabel('Branch of web').focus();
  await tab.keyboard.insertText(' feat/cart ');
  for (const key of ['Tab', 'Tab', 'p', 'Tab', 'Enter']) await tab.keyboard.press(key);
  await tab.waitForURL(/environment=production/);
  expect(await tab.textContent('.lead')).toContain('web on feat/cart against the versions of shop in production');
  expect(await tab.locator('.matrix td').count()).toBe(1);
  await tab.getByRole('link', { name: 'Show all' }).press('Enter');
  await tab.waitForURL(/web$/);
  expect(await tab.locator('.matrix td').count()).toBe(4);
});
