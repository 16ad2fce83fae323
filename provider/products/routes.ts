import { Router } from 'express';
import type { Database } from '../database';
import { notFound } from '../http/api-error';
import { parseId, parseParameters } from '../http/validation';
import { Product, ProductPage, ProductQuery } from './schemas';
import { findProduct, listProducts, type StoredProduct } from './store';

export function productRoutes(database: Database): Router {
  const router = Router();

  router.get('/products', (request, response) => {
    const { products, nextCursor } = listProducts(database, parseParameters(ProductQuery, request.query));
    response.json(ProductPage.parse({ items: products.map(toPublic), nextCursor, hasMore: nextCursor !== null }));
  });

  router.get('/products/:id', (request, response) => {
    response.json(toPublic(findProduct(database, parseId(request)) ?? notFound('product')));
  });

  return router;
}

/** Parsing drops every field that the schema does not name, such as the stock count. */
function toPublic(product: StoredProduct): Product {
  return Product.parse({ ...product, price: product.priceCents / 100, inStock: product.stock > 0 });
}
