import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { answering, PAIR, startPair } from '../pages/pact-support';
import { verifyWithPactJs } from '../pages/pact-js-verifier';
import { interaction, rule } from '../verify/support';
import { hostile, shared, startSite } from './support';

const AUDIT = readFileSync(join(__dirname, 'audit.js'), 'utf8');

/** On a phone, in light and dark, with everything opened. */
async function expectSound(): Promise<void> {
  const { tab } = shared();
  await tab.setViewportSize({ width: 360, height: 640 });
  await tab.evaluate('document.querySelectorAll("details").forEach((one) => (one.open = true))');
  for (const colorScheme of ['dark', 'light'] as const) {
    await tab.emulateMedia({ colorScheme });
    expect([tab.url(), colorScheme, await tab.evaluate(AUDIT)]).toEqual([tab.url(), colorScheme, []]);
  }
}

test('a person goes from a pact to its changes, and chooses the two versions', async () => {
  const { tab } = shared();
  const { server, story, publish } = await startPair();
  const branch = hostile('feat/');
  await publish('1', [answering('a', { live: 1 })]);
  await story.deploy('web 1');
  await publish('2', [answering('a', { main: 1 })]);
  await publish('3', [answering('a', { main: 1, [hostile('field')]: 1 })], { branch });
  const places = () => tab.locator('.diff > p code').allTextContents();

  await tab.goto(`${server.url}${PAIR}/version/3`);
  await tab.getByRole('link', { name: 'What changed' }).click();
  await tab.getByLabel('Before').waitFor();
  expect(await places()).toEqual([expect.stringContaining(hostile('field'))]);
  await expectSound();

  await tab.getByRole('link', { name: 'production 1' }).click();
  await tab.waitForURL(/from=1&to=3/);
  expect(await places()).toContain('$.live');

  await tab.getByLabel('After').selectOption({ label: '2 · main' });
  await tab.getByRole('button', { name: 'Compare' }).press('Enter');
  await tab.waitForURL(/from=1&to=2/);
  expect(await places()).toEqual(['$.main', '$.live']);

  await tab.goBack();
  await tab.getByRole('link', { name: branch }).click();
  await tab.waitForURL(/pacticipants\/web/);
  expect(await tab.textContent('main')).toContain(branch);
});

test("a person opens all of pact-js's mismatches, and goes to the one interaction that failed", async () => {
  const { tab } = shared();
  const { server, publish, resultAddress } = await startPair();
  const fields = (value: number) => Object.fromEntries(Array.from({ length: 40 }, (_, index) => [`f${index}`, value]));
  const twins = [1, 2, 1].map((value, index) => ({
    ...answering('a product', fields(value)),
    providerStates: [{ name: hostile(`state ${index}`) }],
  }));
  await publish('1', twins);
  const provider = await startSite((_, response) =>
    response.writeHead(200, { 'Content-Type': 'application/json' }).end(JSON.stringify(fields(1))),
  );
  await verifyWithPactJs(server.url, provider, { buildUrl: `${provider}/builds/7` });

  await tab.goto(await resultAddress());
  expect(await tab.locator('.panel .given').allTextContents()).toEqual([expect.stringContaining(hostile('state 1'))]);
  expect(await tab.getByRole('link', { name: 'Open the build' }).getAttribute('href')).toBe(`${provider}/builds/7`);
  expect(await tab.locator('.diff:visible').count()).toBe(25);
  await tab.getByText('And 15 more').press('Enter');
  expect(await tab.locator('.diff:visible').count()).toBe(40);
  await expectSound();

  await tab.getByRole('link', { name: 'In the pact' }).click();
  await tab.waitForURL(/interaction=/);
  expect(await tab.locator('.given').allTextContents()).toEqual([expect.stringContaining('state 1')]);
  await tab.getByRole('link', { name: 'Show all 3 interactions' }).click();
  await tab.getByRole('searchbox').waitFor();
  expect(await tab.locator('.panel').count()).toBe(3);
}, 60_000);

test('XML is shown as text, with its rules', async () => {
  const { tab } = shared();
  const { server, publish } = await startPair();
  const body = `<shop><script src="x">alert(1)</script><name><![CDATA[${hostile('Mug')}]]></name></shop>`;
  const matchingRules = { body: { "$.shop.name['#text']": rule({ match: 'type' }) } };
  await publish('1', [
    interaction('a', { response: { headers: { 'Content-Type': 'text/xml' }, body, matchingRules } }),
  ]);
  await tab.goto(`${server.url}${PAIR}/latest`);
  expect(await tab.locator('.line', { hasText: '<name>' }).textContent()).toBe(
    `  <name>${hostile('Mug')}</name>any string`,
  );
  await expectSound();
});
