// The document that a real app generates passes a pact that the app really keeps, and fails once the app breaks it.
import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { Controller, Get, Module, NotFoundException, Param } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import fastify from 'fastify';
import { verify } from 'handfast';
import { HANDFAST, isCurrent, recorded, run } from './support.mjs';

const CONSUMER = `
  import { contract, like, schema } from 'handfast';
  import { z } from 'zod';
  const shop = contract({ consumer: 'web', provider: 'shop' });
  const Product = z.object({ id: z.int(), name: z.string(), tags: z.array(z.string()), note: z.string().nullable() });
  const ask = (id, response) =>
    shop.interaction('product ' + id).request({ method: 'GET', path: '/products/' + id }).response(response)
      .run(({ url }) => fetch(url + '/products/' + id).then((answer) => answer.text()));
  await ask(1, { status: 200, body: schema(Product, { id: 1, name: 'Mug', tags: ['new'], note: null }) });
  await ask(2, { status: 404, body: like({ message: 'Not Found' }) });`;

const PRODUCT = { id: 1, name: 'Mug', tags: ['new'], note: null };

async function viaFastify(nullable) {
  const app = fastify();
  await app.register((await import('@fastify/swagger')).default, { openapi: {} });
  const properties = {
    id: { type: 'integer' },
    name: { type: 'string', nullable },
    tags: { type: 'array', items: { type: 'string' }, default: [] },
    note: { type: ['string', 'null'] },
  };
  const params = { type: 'object', properties: { id: { type: 'integer' } } };
  const response = { 200: { type: 'object', properties, required: ['id', 'name', 'note'] } };
  app.get('/products/:id', { schema: { params, response } }, (request, reply) =>
    request.params.id === 1 ? PRODUCT : reply.code(404).send({ message: 'Not Found' }),
  );
  await app.ready();
  return { app, document: app.swagger() };
}

async function viaNest(nullable) {
  const { ApiOkResponse, ApiParam, ApiProperty, DocumentBuilder, SwaggerModule } = await import('@nestjs/swagger');
  class Product {}
  const fields = {
    id: { type: 'integer' },
    name: { type: String, nullable },
    tags: { type: [String] },
    note: { type: String, nullable: true },
  };
  for (const [name, options] of Object.entries(fields)) ApiProperty(options)(Product.prototype, name);
  class ProductsController {
    find(id) {
      if (id !== '1') throw new NotFoundException();
      return PRODUCT;
    }
  }
  const method = [
    ProductsController.prototype,
    'find',
    Object.getOwnPropertyDescriptor(ProductsController.prototype, 'find'),
  ];
  Param('id')(ProductsController.prototype, 'find', 0);
  for (const decorate of [Get(':id'), ApiParam({ name: 'id', type: Number }), ApiOkResponse({ type: Product })])
    decorate(...method);
  Controller('products')(ProductsController);
  class App {}
  Module({ controllers: [ProductsController] })(App);
  const app = await NestFactory.create(App, { logger: false });
  return { app, document: SwaggerModule.createDocument(app, new DocumentBuilder().build()) };
}

for (const [name, start] of isCurrent ? Object.entries({ Fastify: viaFastify, Nest: viaNest }) : []) {
  test(`the document of a ${name} app agrees with a replay, and shows a break`, async () => {
    const { file, folder } = await recorded(CONSUMER);
    const [before, after] = [await start(false), await start(true)];
    try {
      assert.equal((await verify({ pacts: [file], app: before.app })).success, true);
    } finally {
      await Promise.all([before.app.close(), after.app.close()]);
    }
    const check = ({ document }) => {
      writeFileSync(join(folder, 'openapi.json'), JSON.stringify(document));
      return run([HANDFAST, 'check', 'openapi.json', file], { cwd: folder });
    };
    const passed = await check(before);
    assert.equal(passed.code, 0, passed.output);
    assert.match(passed.output, /0 errors, 1 warning, 0 undecided/);
    const failed = await check(after);
    assert.equal(failed.code, 1, failed.output);
    assert.match(failed.output, /allows null[^]*response\.body\.name/);
  });
}
