import type { AxiosInstance } from 'axios';
import { connect, readBody, type ShopConnection } from '../shared/http';
import { Availability, Order, Recipient } from './schemas';

export type PackingSlip = Pick<Order, 'items' | 'notes'> & { recipient: Recipient };

/** What the warehouse needs: what to pack, and for whom. */
export class FulfilmentClient {
  readonly #http: AxiosInstance;

  constructor(connection: ShopConnection) {
    this.#http = connect(connection);
  }

  /** Only a paid order has a packing slip. */
  async getPackingSlip(orderId: number): Promise<PackingSlip | undefined> {
    const { status, customerId, items, notes } = readBody(Order, await this.#http.get(`/orders/${orderId}`));
    if (status !== 'PAID') return undefined;
    return { items, notes, recipient: await this.getRecipient(customerId) };
  }

  async getRecipient(customerId: number): Promise<Recipient> {
    return readBody(Recipient, await this.#http.get(`/users/${customerId}`));
  }

  async isInStock(productId: number): Promise<boolean> {
    return readBody(Availability, await this.#http.get(`/products/${productId}`)).inStock;
  }
}
