import { Router } from 'express';
import { callerOf } from '../access/guard';
import type { Database } from '../database';
import { ApiError, notFound } from '../http/api-error';
import { parseBody, parseId, parseParameters } from '../http/validation';
import { placeOrderOnce } from './idempotency';
import { NewOrder, NewOrderHeaders, Order, OrderProgress } from './schemas';
import { closeOrder, findOrder } from './store';

export function orderRoutes(database: Database): Router {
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
    const order = closeOrder(database, parseId(request), 'CANCELLED') ?? notFound('order');
    if (order.status === 'PAID') throw new ApiError('ORDER_ALREADY_PAID', 'A paid order cannot be cancelled.');
    response.status(204).end();
  });

  // The payment settles at once, but 202 promises less: clients learn the outcome from the status route.
  router.post('/orders/:id/payment', (request, response) => {
    const order = closeOrder(database, parseId(request), 'PAID') ?? notFound('order');
    if (order.status === 'CANCELLED') throw new ApiError('ORDER_CANCELLED', 'A cancelled order cannot be paid.');
    response.status(202).location(`/orders/${order.id}/status`).end();
  });

  router.get('/orders/:id/status', (request, response) => {
    response.json(OrderProgress.parse(findOrder(database, parseId(request)) ?? notFound('order')));
  });

  return router;
}
