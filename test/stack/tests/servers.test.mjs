import 'reflect-metadata';
import assert from 'node:assert/strict';
import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { test } from 'node:test';
import { Body, Controller, Module, Post } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import express from 'express';
import fastify from 'fastify';
import { verify } from 'handfast';
import { Hono } from 'hono';
import Koa from 'koa';
import { isCurrent, PACT, scratch } from './support.mjs';

const headers = { 'Content-Type': 'application/json' };
const pacts = [join(scratch(), 'pact.json')];
const order = {
  description: 'an order',
  request: { method: 'POST', path: '/orders', headers, body: { count: 2 } },
  response: { status: 201, headers, body: { total: 10 } },
};
writeFileSync(pacts[0], JSON.stringify({ ...PACT, interactions: [order] }));

const viaExpress = (price) =>
  express().post('/orders', express.json(), (request, response) =>
    response.status(201).json({ total: request.body.count * price }),
  );
const viaHono = (price) =>
  new Hono().post('/orders', async (context) => context.json({ total: (await context.req.json()).count * price }, 201));

function viaNest(price, adapter = []) {
  class Orders {
    add(body) {
      return { total: body.count * price };
    }
  }
  Post('orders')(Orders.prototype, 'add', Object.getOwnPropertyDescriptor(Orders.prototype, 'add'));
  Body()(Orders.prototype, 'add', 0);
  Controller()(Orders);
  class App {}
  Module({ controllers: [Orders] })(App);
  return NestFactory.create(App, ...adapter, { logger: false });
}

const APPS = {
  Express: viaExpress,
  'an http.Server': (price) => createServer(viaExpress(price)),
  Fastify: (price) => ({
    app: fastify().register(async (app) =>
      app.post('/orders', (request, reply) => reply.code(201).send({ total: request.body.count * price })),
    ),
  }),
  Hono: viaHono,
  "Hono's fetch": (price) => viaHono(price).fetch,
  Koa: (price) =>
    new Koa().use(async (context) =>
      Object.assign(context, {
        status: 201,
        body: { total: JSON.parse((await once(context.req, 'data'))[0]).count * price },
      }),
    ),
  Nest: viaNest,
  ...(isCurrent && {
    'Nest on Fastify': async (price) =>
      viaNest(price, [new (await import('@nestjs/platform-fastify')).FastifyAdapter()]),
  }),
};

for (const [name, make] of Object.entries(APPS)) {
  test(`${name} passes and fails as it answers`, async () => {
    // A Fastify instance is wrapped, since awaiting it would load its plugins for us.
    const optionsFor = async (price) => {
      const made = await make(price);
      return { pacts, app: name === 'Fastify' ? made.app : made };
    };
    assert.equal((await verify(await optionsFor(5))).success, true);
    await assert.rejects(verify(await optionsFor(6)), /\$\.total/);
  });
}

test('a fetch handler that looks like a listener is told apart at once', async () => {
  const handler = async (request, environment) =>
    Response.json({ total: environment ? 0 : (await request.json()).count * 5 }, { status: 201 });
  await assert.rejects(verify({ pacts, app: handler }), /Pass it as app: \{ fetch: handler \}/);
  assert.equal((await verify({ pacts, app: { fetch: handler } })).success, true);
  await assert.rejects(verify({ pacts, app: {} }), /Fastify, Hono, Koa or Nest/);
});
