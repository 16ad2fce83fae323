import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { test } from 'node:test';
import { HANDFAST, isCurrent, run, scratch } from './support.mjs';

const TYPEBOX = isCurrent ? 'typebox' : '@sinclair/typebox';

test("each library's types reach the example, and its apps, servers and pages fit ours", async () => {
  const schemas = [
    'z.object({ id: z.number(), note: z.string().optional() })',
    'v.object({ id: v.number(), note: v.optional(v.string()) })',
    "type({ id: 'number', 'note?': 'string' })",
    'Type.Object({ id: Type.Number(), note: Type.Optional(Type.String()) })',
  ];
  const file = join(scratch(), 'use.mts');
  writeFileSync(
    file,
    `
    import { createServer } from 'node:http';
    import type { INestApplication } from '@nestjs/common';
    import type { Page } from '@playwright/test';
    import { type } from 'arktype';
    import fastify from 'fastify';
    import { graphql, contract, like, schema, verify } from 'handfast';
    import { handlersFromPact, throughMsw } from 'handfast/msw';
    import { throughPlaywright } from 'handfast/playwright';
    import { Hono } from 'hono';
    import { setupServer } from 'msw/node';
    import { Type } from '${TYPEBOX}';
    import * as v from 'valibot';
    import { z } from 'zod';
    ${schemas.map((one) => `schema(${one}, { id: like(1) });\n// @ts-expect-error\nschema(${one}, { id: '1' });`).join('\n')}
    declare const [nest, page]: [INestApplication, Page];
    for (const app of [nest, fastify(), new Hono(), new Hono().fetch, createServer()]) void verify({ app });
    void verify({ app: (request, response) => response.end(request.url) });
    throughMsw(setupServer(...handlersFromPact({ pacts: [], baseUrl: '' })), '');
    contract({ consumer: '', provider: '', mock: throughPlaywright(page, '') }).interaction('').request({ method: 'GET', path: '/', query: graphql('{ a }') });`,
  );
  const flags = '--ignoreConfig --noEmit --strict --skipLibCheck --module nodenext --target es2022'.split(' ');
  assert.deepEqual(await run([createRequire(import.meta.url).resolve('typescript/bin/tsc'), ...flags, file]), {
    code: 0,
    output: '',
  });
});

for (const packages of [['zod'], ['valibot', 'msw'], ['arktype', '@apollo/client'], [TYPEBOX]]) {
  test(`init writes a test that records, for ${packages.join(' and ')}`, async () => {
    const cwd = scratch();
    const dependencies = Object.fromEntries(packages.map((name) => [name, '*']));
    writeFileSync(join(cwd, 'package.json'), JSON.stringify({ name: 'web', type: 'module', dependencies }));
    const { output } = await run([HANDFAST, 'init', 'consumer'], { cwd });
    const [, file] = /^Wrote (\S+)/.exec(output);
    assert.doesNotMatch(output, /Install what is missing/);
    assert.match(
      (await run([HANDFAST, 'record', '--', process.execPath, '--test', file], { cwd })).output,
      /web-example-api\.json/,
    );
  });
}
