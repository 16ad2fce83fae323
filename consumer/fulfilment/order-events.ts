import { ZodError } from 'zod';
import { AnyEvent, OrderCancelled, OrderPaid, type Order } from './schemas';
import { isFreshlySigned, type HeaderSource } from './signature';

export interface Warehouse {
  pack(orderId: number, items: Order['items']): void;
  cancel(orderId: number): void;
}

export type Outcome = 'handled' | 'ignored' | 'unauthentic' | 'unreadable';

/** Turns the shop's webhooks into work for the warehouse. */
export class OrderEvents {
  // In memory, to keep the example small. Store each id in the transaction that does its event's work.
  readonly #handledIds = new Set<string>();
  readonly #warehouse: Warehouse;
  readonly #secret: string;

  constructor(warehouse: Warehouse, secret: string) {
    if (!secret) throw new Error('The webhook secret is empty, so anyone could sign an event.');
    this.#warehouse = warehouse;
    this.#secret = secret;
  }

  receive(body: Buffer, headers: HeaderSource): Outcome {
    if (!isFreshlySigned(body, headers, this.#secret)) return 'unauthentic';
    try {
      return this.#handle(JSON.parse(body.toString()));
    } catch (error) {
      if (error instanceof SyntaxError || error instanceof ZodError) return 'unreadable';
      throw error;
    }
  }

  #handle(event: unknown): Outcome {
    const { eventId, type } = AnyEvent.parse(event);
    if (this.#handledIds.has(eventId)) return 'ignored';

    if (type === 'order.paid') {
      const { orderId, items } = OrderPaid.parse(event).data;
      this.#warehouse.pack(orderId, items);
    } else if (type === 'order.cancelled') {
      this.#warehouse.cancel(OrderCancelled.parse(event).data.orderId);
    } else {
      return 'ignored'; // So the shop is free to add types.
    }

    // Only now, so that an event whose work failed is handled when it comes again.
    this.#handledIds.add(eventId);
    return 'handled';
  }
}
