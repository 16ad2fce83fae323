import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';

const PRODUCT = { id: 7, name: 'Mug', price: 12, currency: 'GBP' };

/** Below /broken, the price is one that only the consumer's schema refuses. The stored pacts rely on these answers. */
const ANSWERS = new Map<string | undefined, object>([
  ['/products/7', PRODUCT],
  ['/products?q=mug', [PRODUCT]],
  ['/broken/products/7', { ...PRODUCT, price: -12 }],
  ['/broken/products?q=mug', [PRODUCT]],
]);

/** Runs the provider of test/package/project. */
export async function withShop<T>(use: (url: string) => Promise<T>): Promise<T> {
  const server = createServer(({ url }, response) => {
    const answer = ANSWERS.get(url);
    response.writeHead(answer ? 200 : 404, { 'Content-Type': 'application/json' }).end(JSON.stringify(answer ?? {}));
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  try {
    return await use(`http://127.0.0.1:${(server.address() as AddressInfo).port}`);
  } finally {
    server.close().closeAllConnections();
  }
}
