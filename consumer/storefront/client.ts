import type { AxiosInstance } from 'axios';
import { connect, readBody, type ShopConnection } from '../shared/http';
import { Order, OrderProgress, Product, ProductPage, User } from './schemas';

export interface ProductSearch {
  currency?: Product['currency'];
  sort?: 'name' | 'price';
  limit?: number;
  cursor?: string;
}

export interface NewOrder {
  customerId: number;
  items: { sku: string; qty: number }[];
  notes?: string;
}

export interface PlacedOrder extends Order {
  location?: string;
  /** An earlier attempt with the same idempotency key had already placed it. */
  replayed: boolean;
}

/** What the web shop's pages need: browsing, signing up and checking out. */
export class StorefrontClient {
  // A # field, so that logging the client does not print its API key.
  readonly #http: AxiosInstance;

  constructor(connection: ShopConnection) {
    this.#http = connect(connection);
  }

  async getProduct(id: number): Promise<Product> {
    return readBody(Product, await this.#http.get(`/products/${id}`));
  }

  async listProducts(search: ProductSearch = {}): Promise<ProductPage> {
    return readBody(ProductPage, await this.#http.get('/products', { params: search }));
  }

  async signUp(user: { email: string; name: string }): Promise<User> {
    return readBody(User, await this.#http.post('/users', user));
  }

  async getUser(id: number): Promise<User> {
    return readBody(User, await this.#http.get(`/users/${id}`));
  }

  /** Pass the same key on each attempt at one checkout, and the order is placed only once. */
  async placeOrder(order: NewOrder, idempotencyKey: string): Promise<PlacedOrder> {
    const response = await this.#http.post('/orders', order, { headers: { 'Idempotency-Key': idempotencyKey } });
    return {
      ...readBody(Order, response),
      location: response.headers.location as string | undefined,
      replayed: response.headers['idempotency-replayed'] === 'true',
    };
  }

  /** Pays with a card's token, or else with the saved card. `getOrderStatus` tells when the payment has settled. */
  async payOrder(id: number, card?: { paymentMethod: string }): Promise<void> {
    await this.#http.post(`/orders/${id}/payment`, card);
  }

  async getOrderStatus(id: number): Promise<Order['status']> {
    return readBody(OrderProgress, await this.#http.get(`/orders/${id}/status`)).status;
  }

  async cancelOrder(id: number): Promise<void> {
    await this.#http.delete(`/orders/${id}`);
  }
}
