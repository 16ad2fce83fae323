// What the manual's fragments take for granted. Whatever is Handfast's has its type from the built package.
import type * as crypto from 'node:crypto';
import type { RequestListener } from 'node:http';
import * as handfast from 'handfast';
import type { SetupServer } from 'msw/node';
import type { Page } from 'playwright-core';
import * as z from 'zod';

export const schemas = {
  Product: z.object({ id: z.int(), name: z.string(), price: z.number(), currency: z.enum(['EUR', 'USD']) }),
  OrderPaid: z.object({ type: z.literal('order.paid'), orderId: z.int() }),
};
export const contract = handfast.contract({ consumer: 'web', provider: 'shop' });

declare global {
  const schema: typeof handfast.schema;
  const like: typeof handfast.like;
  const fromState: typeof handfast.fromState;
  const verify: typeof handfast.verify;

  // A consumer
  const Product: typeof schemas.Product;
  const OrderPaid: typeof schemas.OrderPaid;
  const shop: typeof contract;
  /** What a block that starts with a dot goes on from. */
  const startedInteraction: ReturnType<typeof contract.interaction>;
  const rateLimited: handfast.RunnableInteraction;
  const firstPage: handfast.RunnableInteraction;
  const lastPage: handfast.RunnableInteraction;
  function shopClient(url: string): {
    getProduct(id: number): Promise<z.output<typeof Product>>;
    allProducts(): Promise<z.output<typeof Product>[]>;
  };
  function handleOrderEvent(event: z.input<typeof OrderPaid>, id: string): Promise<void>;
  const shipments: number[];
  function graphqlClient(url: string): { request(query: string, variables: object): Promise<unknown> };
  const server: SetupServer;
  const page: Page;
  const order: { id: number };
  function checkout(unpaid: typeof order): Promise<{ paid: boolean }>;

  // A provider
  const app: RequestListener;
  const states: handfast.StateHandlers;
  function orderPaidWebhook(orderId: number): { body: string; headers: Record<string, string> };

  // A webhook's receiver
  const createHmac: typeof crypto.createHmac;
  const headers: Record<string, string>;
  const rawBody: string;
  const secret: string;
}
