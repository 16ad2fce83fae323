import { Router } from 'express';
import { callerOf } from '../access/guard';
import type { Database } from '../database';
import { notFound } from '../http/api-error';
import { parseBody, parseId, parseIdAndBody, parseParameters } from '../http/validation';
import type { Payments } from '../payments/client';
import { cancelOrder } from './cancel-order';
import { payOrder } from './pay-order';
import { placeOrderOnce } from './place-order';
import { NewOrder, NewOrderHeaders, NewPayment, Order, OrderProgress } from './schemas';
import { findOrder } from './store';

export function orderRoutes(database: Database, payments: Payments): Router {
  const router = Router();

  router.post('/orders', (request, response) => {
    const { order, replayed } = placeOrderOnce(database, parseBody(NewOrder, request), {
      apiKeyId: callerOf(response).id,
      idempotencyKey: parseParameters(NewOrderHeaders, request.headers)['idempotency-key'],
    });
    if (replayed) response.set('Idempotency-Replayed', 'true');
    response.status(201).location(`/orders/${order.id}`).json(Order.parse(order));
  });

  router.get('/orders/:id', (request, response) => {
    response.json(Order.parse(findOrder(database, parseId(request)) ?? notFound('order')));
  });

  router.delete('/orders/:id', (request, response) => {
    cancelOrder(database, parseId(request));
    response.status(204).end();
  });

  // The payment settles at once, but 202 promises less: clients learn the outcome from the status route.
  router.post('/orders/:id/payment', async (request, response) => {
    const { id, body } = parseIdAndBody(NewPayment, request);
    await payOrder(database, payments, { orderId: id, ...body });
    response.status(202).location(`/orders/${id}/status`).end();
  });

  router.get('/orders/:id/status', (request, response) => {
    response.json(OrderProgress.parse(findOrder(database, parseId(request)) ?? notFound('order')));
  });

  return router;
}
