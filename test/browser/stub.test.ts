import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { launchChromium } from '../../scripts/site/chromium';
import { interaction, serving } from '../stub/support';

test('a page on another local origin uses the stub, with a preflight, credentials and exposed headers', async () => {
  const order = { method: 'PUT', headers: { 'Content-Type': 'application/json' }, body: { quantity: 1 } };
  const { url } = await serving([
    interaction('placed', order, { status: 201, headers: { Location: '/orders/7' } }),
    interaction('sold out', order, { status: 409 }, 'no stock'),
  ]);
  const site = createServer((_request, response) => response.end('A front end')).listen(0, '127.0.0.1');
  await once(site, 'listening');
  const browser = await launchChromium();
  try {
    const tab = await browser.newPage();
    await tab.goto(`http://127.0.0.1:${(site.address() as AddressInfo).port}`);
    const put = (quantity: number, more = {}) => {
      const headers = { ...order.headers, ...more };
      const init = { method: 'PUT', credentials: 'include', headers, body: JSON.stringify({ quantity }) };
      return tab.evaluate(`fetch('${url}/a', ${JSON.stringify(init)}).then(({ status, headers }) =>
        [status, headers.get('location'), headers.get('x-handfast-stub')].join())`);
    };

    expect(await put(1)).toBe('201,/orders/7,');
    expect(await put(1, { 'X-Pact-Provider-State': 'no stock' })).toBe('409,,');
    expect(await put(2)).toBe('501,,no-match');

    await tab.goto('data:text/html,A page with no local origin');
    await expect(put(1)).rejects.toThrow('Failed to fetch');
  } finally {
    await browser.close();
    site.close();
  }
});
