import { once } from 'node:events';
import { request } from 'node:http';
import { createServer } from 'node:https';
import type { AddressInfo } from 'node:net';
import { Story } from '../broker/support';
import { startBroker } from '../support/broker-server';
import { makeCertificates } from '../support/certificates';
import { shared } from './support';

const users = [{ username: 'ci', password: 'secret', scope: 'write' as const }];

async function signIn(tab, url: string) {
  await tab.goto(url);
  await tab.getByLabel('Username').fill('ci');
  await tab.getByLabel('Token or password').fill('secret');
  await tab.keyboard.press('Enter');
  await tab.getByRole('button', { name: 'Sign out' }).waitFor();
}

test('behind a TLS proxy the cookie is Secure', async () => {
  const broker = await startBroker({ users });
  const proxy = createServer(makeCertificates().server, (from, to) => {
    const options = { method: from.method, headers: { ...from.headers, 'x-forwarded-proto': 'https' } };
    from.pipe(
      request(broker.url + from.url, options, (reply) => reply.pipe(to.writeHead(reply.statusCode, reply.headers))),
    );
  }).listen(0, '127.0.0.1');
  await once(proxy, 'listening');
  // The test's own authority has signed the certificate.
  const context = await shared().tab.context().browser().newContext({ ignoreHTTPSErrors: true });
  try {
    const [tab, url] = [await context.newPage(), `https://127.0.0.1:${(proxy.address() as AddressInfo).port}`];
    await signIn(tab, `${url}/pacticipants`);
    expect(tab.url()).toBe(`${url}/pacticipants`);
    expect(await context.cookies()).toMatchObject([{ secure: true, httpOnly: true, sameSite: 'Lax' }]);
    await tab.getByRole('button', { name: 'Sign out' }).click();
    await tab.waitForURL(`${url}/sign-in`);
    expect(await context.cookies()).toEqual([]);
  } finally {
    await context.close();
    proxy.close().closeAllConnections();
  }
});

test('two brokers on one host keep their own sign-ins', async () => {
  const { tab } = shared();
  const [first, second] = [await startBroker({ users }), await startBroker({ users })];
  const landsOn = async (url: string) => (await tab.goto(`${url}/`)).url().slice(url.length);
  await signIn(tab, first.url);
  await signIn(tab, second.url);
  expect([await landsOn(first.url), await landsOn(second.url)]).toEqual(['/', '/']);
  await tab.getByRole('button', { name: 'Sign out' }).click();
  await tab.waitForURL(`${second.url}/sign-in`);
  expect([await landsOn(first.url), await landsOn(second.url)]).toEqual(['/', '/sign-in?next=%2F']);
});

test('the keyboard alone goes from the overview to a failure, and asks the gate with a short version', async () => {
  const { tab } = shared();
  const broker = await startBroker();
  const story = await Story.begin(broker.database);
  const commit = 'abc1234def'.padEnd(40, '0');
  await story.publish('web 1', 'shop', 'A', { branch: 'main' });
  await story.verify('web 1', `shop ${commit}`, false);
  await story.deploy('web 1');
  /** Tabs on to the first control that fits, and each one on the way must show that it has the focus. */
  const tabTo = async (pattern: RegExp) => {
    for (let presses = 0; presses < 60; presses += 1) {
      await tab.keyboard.press('Tab');
      const [text, outline] = await tab.evaluate<string[]>(
        '((it) => [it.name || it.textContent, getComputedStyle(it).outlineStyle])(document.activeElement)',
      );
      expect([text, outline]).toEqual([text, 'solid']);
      if (pattern.test(text)) return;
    }
    throw new Error(`No control fits ${pattern}.`);
  };
  const enter = (url: RegExp) => Promise.all([tab.waitForURL(url), tab.keyboard.press('Enter')]);

  await tab.goto(broker.url);
  await tabTo(/^\W*Failed\s*$/);
  await enter(/verification-results/);
  await tabTo(/Can I deploy/);
  await enter(/matrix|can-i-deploy/);
  await tabTo(/^pacticipant$/);
  await tab.keyboard.insertText('shop');
  await tabTo(/^version$/);
  await tab.keyboard.insertText(' abc1234def ');
  await enter(new RegExp(commit));
  expect(await tab.textContent('.verdict h2')).toMatch(/^No: shop/);
});
