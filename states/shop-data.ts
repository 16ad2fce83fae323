import { query, type Database } from '../provider/database';
import { insertProduct, type StoredProduct } from '../provider/products/store';
import { insertUser } from '../provider/users/store';

/** Each table comes before those that it refers to. */
const tables = [
  'outbox',
  'payment_attempts',
  'idempotency_records',
  'rate_limit_windows',
  'api_keys',
  'orders',
  'users',
  'products',
];

export function addProduct(database: Database, product: Partial<StoredProduct> & { id: number }): void {
  const {
    id,
    sku = `SKU-${id}`,
    name = `Product ${id}`,
    priceCents = 950,
    currency = 'EUR',
    stock = 5,
    tags,
  } = product;
  insertProduct(database, { id, sku, name, priceCents, currency, stock, tags });
}

export function addUser(database: Database, id: number, email: string = `customer-${id}@example.com`): void {
  insertUser(database, { id, email, name: 'Test Customer' });
}

export function corruptProduct(database: Database, id: number): void {
  query(database, `UPDATE products SET tags_json = '["cut off' WHERE id = :id`, { id });
}

export function isEmpty(database: Database): boolean {
  return tables.every((table) => query(database, `SELECT 1 FROM ${table} LIMIT 1`).length === 0);
}

export function deleteEverything(database: Database): void {
  for (const table of tables) database.exec(`DELETE FROM ${table}`);
}
