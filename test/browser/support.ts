import { once } from 'node:events';
import { createServer, type RequestListener } from 'node:http';
import type { AddressInfo } from 'node:net';
import type { Browser, Page } from 'playwright-core';
import { launchChromium } from '../../scripts/site/chromium';
import { seedSample } from '../../scripts/site/sample';
import { newDatabase } from '../support/databases';

const MARKUP = `"'><img/src=x/onerror=alert(1)></title></svg><script>alert(2)</script>&amp;`;

/** Long, with nowhere to break, and with markup for every place where it might stand. */
export const hostile = (text: string): string => `${text}${MARKUP}${'W'.repeat(60)}`;

let browser: Browser | undefined;
let database: string;
let tab: Page;
let faults: string[] = [];
const closers: (() => void)[] = [];

beforeAll(async () => {
  database = await newDatabase();
  [browser] = await Promise.all([launchChromium(), seedSample(database, hostile)]);
  tab = await browser.newPage();
  tab.on('dialog', (dialog) => {
    faults.push(`A script ran: ${dialog.message()}`);
    void dialog.dismiss();
  });
  tab.on('console', (message) => {
    if (/Content.Security.Policy/i.test(message.text())) faults.push(message.text());
  });
  tab.on('request', (request) => {
    if (!/^(http:\/\/127\.0\.0\.1:|data:|file:)/.test(request.url())) faults.push(`It asked for ${request.url()}`);
  });
});

afterEach(async () => {
  for (const close of closers.splice(0)) close();
  await browser?.contexts()[0]?.clearCookies();
  expect(takeFaults()).toEqual([]);
});

afterAll(() => browser?.close());

/** One tab for all tests, since each new one costs a process, and the sample with hostile names. */
export function shared(): { tab: Page; database: string } {
  return { tab, database };
}

/** Scripts that ran, breaches of the policy and outside requests. Any that is left fails its test. */
export function takeFaults(): string[] {
  const taken = faults;
  faults = [];
  return taken;
}

/** Another origin on loopback, until the test ends. */
export async function startSite(handle: RequestListener): Promise<string> {
  const server = createServer(handle).listen(0, '127.0.0.1');
  await once(server, 'listening');
  closers.push(() => server.close().closeAllConnections());
  return `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
}
