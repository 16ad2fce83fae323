import { createApiKey } from './access/api-keys';
import type { Database } from './database';
import { insertProduct, type StoredProduct } from './products/store';
import { insertUser } from './users/store';

const products: StoredProduct[] = [
  { id: 1, sku: 'MUG', name: 'Mug', priceCents: 950, currency: 'EUR', stock: 40, tags: ['kitchen'] },
  { id: 2, sku: 'TEAPOT', name: 'Teapot', priceCents: 2400, currency: 'EUR', stock: 0 },
  { id: 3, sku: 'NOTEBOOK', name: 'Notebook', priceCents: 499, currency: 'USD', stock: 120, tags: ['office'] },
];

export function seedDemoData(database: Database): { apiKey: string } {
  for (const product of products) insertProduct(database, product);
  insertUser(database, { email: 'customer@example.com', name: 'Test Customer' });
  return { apiKey: createApiKey(database, { scope: 'write', requestsPerMinute: 600 }).secret };
}
