import { query, type Database } from '../database';
import { decodeCursor, encodeCursor } from './cursor';
import type { Product, ProductQuery } from './schemas';

export interface StoredProduct extends Omit<Product, 'price' | 'inStock'> {
  priceCents: number;
  stock: number;
}

type ProductRow = Omit<StoredProduct, 'tags'> & { tagsJson: string | null };

const selectProducts =
  'SELECT id, sku, name, price_cents AS priceCents, currency, stock, tags_json AS tagsJson FROM products';

// SQL cannot bind a column or a direction, so they come from this table and never from the request.
const sorts = {
  name: { column: 'name', direction: 'ASC', beyond: '>' },
  '-name': { column: 'name', direction: 'DESC', beyond: '<' },
  price: { column: 'priceCents', direction: 'ASC', beyond: '>' },
  '-price': { column: 'priceCents', direction: 'DESC', beyond: '<' },
} as const;

export function insertProduct(database: Database, { tags, ...product }: StoredProduct): void {
  query(
    database,
    `INSERT INTO products (id, sku, name, price_cents, currency, stock, tags_json)
     VALUES (:id, :sku, :name, :priceCents, :currency, :stock, :tagsJson)`,
    { ...product, tagsJson: tags ? JSON.stringify(tags) : null },
  );
}

export function findProduct(database: Database, id: number): StoredProduct | undefined {
  return query<ProductRow>(database, `${selectProducts} WHERE id = :id`, { id }).map(fromRow)[0];
}

export function findProductBySku(database: Database, sku: string): StoredProduct | undefined {
  return query<ProductRow>(database, `${selectProducts} WHERE sku = :sku`, { sku }).map(fromRow)[0];
}

export function listProducts(
  database: Database,
  { currency, inStock, sort, limit, cursor }: ProductQuery,
): { products: StoredProduct[]; nextCursor: string | null } {
  const { column, direction, beyond } = sorts[sort];
  const after = cursor === undefined ? undefined : decodeCursor(cursor, sort);
  const rows = query<ProductRow>(
    database,
    `${selectProducts}
     WHERE (:currency IS NULL OR currency = :currency)
       AND (:inStock IS NULL OR (stock > 0) = :inStock)
       AND (:afterId IS NULL OR (${column}, id) ${beyond} (:afterValue, :afterId))
     ORDER BY ${column} ${direction}, id ${direction}
     LIMIT :limit + 1`, // The extra row tells whether another page follows.
    {
      currency: currency ?? null,
      inStock: inStock === undefined ? null : Number(inStock),
      afterValue: after?.value ?? null,
      afterId: after?.id ?? null,
      limit,
    },
  );

  const products = rows.slice(0, limit).map(fromRow);
  const last = rows.length > limit ? products.at(-1) : undefined;
  return { products, nextCursor: last ? encodeCursor({ sort, value: last[column], id: last.id }) : null };
}

function fromRow({ tagsJson, ...row }: ProductRow): StoredProduct {
  return { ...row, tags: tagsJson === null ? undefined : (JSON.parse(tagsJson) as string[]) };
}
