import { readFileSync } from 'node:fs';
import { request } from 'node:http';
import { join } from 'node:path';
import { sampleVersion } from '../../scripts/site/sample';
import { sampleReportAddress } from '../../scripts/site/sample-report';
import { tourOf } from '../../scripts/site/tour';
import { startBroker } from '../support/broker-server';
import { hostile, shared, startSite, takeFaults } from './support';

const AUDIT = readFileSync(join(__dirname, 'audit.js'), 'utf8');
const users = [{ username: 'ci', password: 'sécret', scope: 'write' as const }];

async function signIn(): Promise<void> {
  const { tab } = shared();
  await tab.getByLabel('Username').focus();
  await tab.keyboard.insertText('ci');
  await tab.keyboard.press('Tab');
  await tab.keyboard.insertText('sécret');
  await tab.keyboard.press('Enter');
  await tab.getByRole('button', { name: 'Sign out' }).waitFor();
}

test('every page shows markup as text, with contrast in light and dark, and fits a narrow screen', async () => {
  const { tab, database } = shared();
  const [full, empty, locked] = [await startBroker({ database }), await startBroker(), await startBroker({ users })];
  const tour = await tourOf(full.url, hostile);
  await tab.setViewportSize({ width: 360, height: 400 });
  for (const [name, address] of Object.entries({ ...tour, empty: empty.url, 'sign-in': locked.url })) {
    const response = await tab.goto(address);
    expect([name, response?.status()]).toEqual([name, name === 'missing' ? 404 : 200]);
    if (name in tour && name !== 'form') expect(await tab.textContent('main')).toContain('<script>alert(2)');
    for (const colorScheme of ['dark', 'light'] as const) {
      await tab.emulateMedia({ colorScheme });
      expect([name, colorScheme, await tab.evaluate(AUDIT)]).toEqual([name, colorScheme, []]);
    }
  }
});

test('the HTML report needs no server, and passes the same audit', async () => {
  const { tab } = shared();
  await tab.setViewportSize({ width: 360, height: 400 });
  await tab.goto(sampleReportAddress(hostile));
  expect(await tab.textContent('.diff')).toContain('<script>alert(2)');
  for (const colorScheme of ['dark', 'light'] as const) {
    await tab.emulateMedia({ colorScheme });
    expect([colorScheme, await tab.evaluate(AUDIT)]).toEqual([colorScheme, []]);
  }
});

test('the policy would stop markup that got through, and the audit would see it', async () => {
  const { tab } = shared();
  await tab.goto((await startBroker()).url);
  const markup = '<img src="data:," onerror="alert(1)" style="color: red">';
  // The browser may report one breach several times, up to the moment when the image fails.
  await tab.evaluate(`new Promise((resolve) => {
    document.body.insertAdjacentHTML('beforeend', '${markup}');
    document.body.lastElementChild.addEventListener('error', () => setTimeout(resolve));
  })`);
  expect(await tab.evaluate(AUDIT)).toContainEqual(expect.stringContaining('markup from a user'));
  await tab.goto('about:blank');
  const faults = takeFaults();
  expect(faults).toContainEqual(expect.stringContaining('event handler'));
  expect(faults).not.toContainEqual(expect.stringContaining('A script ran'));
});

test('behind a proxy with a base path, the keyboard signs in, asks the gate and signs out', async () => {
  const { tab, database } = shared();
  const broker = await startBroker({ database, users });
  const proxy = await startSite((from, to) => {
    if (!from.url?.startsWith('/broker/')) return void to.writeHead(404).end();
    const options = { method: from.method, headers: { ...from.headers, 'x-forwarded-prefix': '/broker' } };
    from.pipe(
      request(broker.url + from.url, options, (reply) => reply.pipe(to.writeHead(reply.statusCode!, reply.headers))),
    );
  });
  await tab.goto(`${proxy}/broker/matrix`);
  await signIn();
  expect(tab.url()).toBe(`${proxy}/broker/matrix`);
  expect(await tab.evaluate('document.cookie')).toBe('');

  await tab.keyboard.press('Tab');
  const focused =
    'const it = document.activeElement; [it.textContent, getComputedStyle(it).outlineStyle, it.offsetTop > 0]';
  expect(await tab.evaluate(focused)).toEqual(['Skip to content', 'solid', true]);
  await tab.keyboard.press('Enter');
  for (const text of ['shop', sampleVersion('shop', 3)]) {
    await tab.keyboard.press('Tab');
    await tab.keyboard.insertText(hostile(text));
  }
  await tab.keyboard.press('Enter');
  expect(await tab.textContent('.verdict h2')).toMatch(/^No: shop.* to production \(1 failed/);
  expect(await tab.textContent('table')).toContain('document check');

  await tab.getByRole('button', { name: 'Sign out' }).press('Enter');
  await tab.waitForURL(`${proxy}/broker/sign-in`);
  expect(await tab.context().cookies()).toEqual([]);
});

test.each([
  ['an open broker', {}],
  ['a broker that it is signed in to', { users }],
  ['a broker with public badges', { users, publicBadges: true }],
])('a page of another origin can neither read nor write %s', async (_title, settings) => {
  const { tab, database } = shared();
  const broker = await startBroker({ database, ...settings });
  if ('users' in settings) await tab.goto(`${broker.url}/sign-in?next=/matrix`).then(signIn);
  const body = `<img src="${broker.url}/pacticipants/shop/main-branch/can-i-merge/badge.svg"><iframe src="${broker.url}/"></iframe>`;
  const site = await startSite((_request, response) =>
    response.writeHead(200, { 'Content-Type': 'text/html' }).end(body),
  );
  const before = broker.logs.length;
  await tab.goto(site);
  const tries = await tab.evaluate(`Promise.allSettled([
    fetch('${broker.url}/pacticipants', { credentials: 'include' }),
    fetch('${broker.url}/pacticipants/intruder/versions/1', { method: 'PUT', credentials: 'include' }),
    fetch('${broker.url}/sign-out', { method: 'POST', mode: 'no-cors', credentials: 'include' }),
  ]).then((all) => all.map(({ value }) => value?.type ?? 'refused'))`);
  expect(tries).not.toContain('cors');
  const isPublic = 'publicBadges' in settings;
  expect(await tab.evaluate('document.images[0].naturalWidth > 0')).toBe(isPublic);
  expect(takeFaults()).toEqual([expect.stringContaining('frame-ancestors')]);
  await broker.stop();
  const requests = broker.logs.slice(before).filter(({ event, path }) => event === 'request' && path !== '/matrix');
  expect(requests.map(({ status }) => status).sort()).toEqual([isPublic ? 200 : 403, 403, 403, 403, 403]);
});
