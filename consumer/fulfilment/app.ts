import express, { type Express } from 'express';
import type { OrderEvents, Outcome } from './order-events';

/** The shop sends an event again until it gets a 2xx. */
const statusOf: Record<Outcome, number> = { handled: 204, ignored: 204, unauthentic: 401, unreadable: 400 };

export function createFulfilmentApp(events: OrderEvents): Express {
  return express().post('/webhooks/shop', express.raw({ type: 'application/json' }), (request, response) => {
    const outcome = Buffer.isBuffer(request.body) ? events.receive(request.body, request) : 'unreadable';
    response.status(statusOf[outcome]).end();
  });
}
