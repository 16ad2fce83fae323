import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { schema, verify } from 'handfast';
import * as z from 'zod';
import { record, ROOT, run, scratchFolder, serving } from '../support/recording';

const Stock = z.object({
  count: z.int().max(10),
  code: z
    .string()
    .regex(/^[a-z]+$/i)
    .optional(),
});
const BODIES = { stock: schema(Stock, { count: 1 }), null: null, empty: '', zero: 0, no: false, digits: '12' };
const GOOD = { stock: '{"count":10,"code":"AB"}', null: 'null', empty: '""', zero: '0', no: 'false', digits: '"12"' };
const BAD = { stock: '{"count":11}', null: '', empty: '', zero: '', no: '0', digits: '12' };
const headers = { 'Content-Type': 'application/json' };

function recordBodies(bodies: object = BODIES, options = {}) {
  return record(async (api) => {
    for (const [name, body] of Object.entries(bodies)) {
      const interaction = api.interaction(name).request({ method: 'GET', path: `/${name}` });
      await interaction.response({ status: 200, headers, body }).run(({ url }) => fetch(`${url}/${name}`));
    }
  }, options);
}

async function statuses(file: string, answers: object) {
  const app = (request, response) => response.writeHead(200, headers).end(answers[request.url.slice(1)]);
  const report = await verify({ app, pacts: [file] }).catch((error) => error.report);
  return Object.fromEntries(
    report.interactions.map(({ description, status, error }) => [description, error?.code ?? status]),
  );
}

const all = (status: string) => Object.fromEntries(Object.keys(BODIES).map((name) => [name, status]));

/** The text that the official client sends to a broker, which is what a broker hands back. */
async function throughOfficialPublish(file: string) {
  const published = join(scratchFolder(), 'published.json');
  const broker = async (request, response) => {
    if (request.method === 'POST')
      writeFileSync(published, Buffer.from(JSON.parse(await text(request)).contracts[0].content, 'base64'));
    const links = { 'pb:publish-contracts': { href: `http://${request.headers.host}/contracts/publish` } };
    response.setHeader('Content-Type', 'application/hal+json').end(JSON.stringify({ _links: links }));
  };
  const { code } = await serving(broker, (url) =>
    run(join(ROOT, 'node_modules/.bin/pact-broker'), ['publish', file, '-a', '1', '-b', url]),
  );
  expect(code).toBe(0);
  return published;
}

test.each([
  ['as it was recorded', async (file: string) => file],
  ['after the official publish has rewritten it', throughOfficialPublish],
])('a pact means the same %s', async (_name, convey) => {
  const file = await convey((await recordBodies()).file);

  expect(await statuses(file, GOOD)).toEqual(all('passed'));
  expect(await statuses(file, BAD)).toEqual(all('failed'));
});

test('a V3 pact keeps the standard layer, loses the second, and says so', async () => {
  const { file, outcome, read } = await recordBodies(BODIES, { spec: 3 });

  expect(read().metadata.pactSpecification.version).toBe('3.0.0');
  expect(outcome['lostInV3']).toContainEqual(
    expect.objectContaining({ operation: 'GET /stock', details: ['the schema of $'] }),
  );
  expect(outcome['lostInV3'].flatMap(({ details }) => details)).toContainEqual(
    expect.stringContaining('the body null'),
  );
  expect(await statuses(file, GOOD)).toEqual(all('passed'));
  expect(await statuses(file, BAD)).toEqual({ ...all('failed'), stock: 'passed' });
  expect((await statuses(file, { ...GOOD, stock: '{"count":"1"}' })).stock).toBe('failed');
});

const DAMAGES: [string, (comments, check) => unknown][] = [
  ['a later version', (comments) => (comments.handfast.version = 2)],
  ['a text in its place', (comments) => (comments.handfast = 'lost')],
  ['null in its place', (comments) => (comments.handfast = null)],
  ['an unknown key', (comments) => (comments.handfast.responses = [])],
  ['no schema', (_, check) => delete check.schema],
  ['no example', (_, check) => delete check.example],
  ['an example that its schema rejects', (_, check) => (check.example = {})],
  ['a place that is no part of a response', (_, check) => (check.at = ['trailer'])],
  ['a place in the request', (_, check) => (check.at = ['query', 'a'])],
  ['an unknown keyword', (_, check) => (check.schema.properties.count['x-new'] = 1)],
  ['an unknown type', (_, check) => (check.schema.properties.code.type = 'text')],
  ['a bound that is no number', (_, check) => (check.schema.properties.count.maximum = 'ten')],
  ['a pattern that is none', (_, check) => (check.schema.properties.code.pattern = '(')],
  ['flags without a pattern', (_, check) => (check.schema.properties.code['x-pattern'] = { flags: 'i' })],
  ['an unknown format', (_, check) => (check.schema.properties.code['x-format'] = { name: 'isbn' })],
  ['an unknown step', (_, check) => (check.schema.properties.code['x-after'] = { steps: ['reverse'], schema: {} })],
  ['a reference to nothing', (_, check) => (check.schema.properties.code = { $ref: '#/$defs/gone' })],
  ['a reference to itself', (_, check) => (check.schema = { $ref: '#' })],
  ['an asynchronous schema', (_, check) => (check.schema.$async = true)],
];

test('a damaged second layer is an error, although the response is good', async () => {
  const { file, read } = await recordBodies({ stock: BODIES.stock });
  const pact = read();
  for (const [description, damage] of DAMAGES) {
    const [interaction] = read().interactions;
    damage(interaction.comments, interaction.comments.handfast.response[0]);
    pact.interactions.push({ ...interaction, description });
  }
  writeFileSync(file, JSON.stringify(pact));

  const errors = Object.fromEntries(DAMAGES.map(([name]) => [name, 'unreadable-schema']));
  expect(await statuses(file, GOOD)).toEqual({ stock: 'passed', ...errors });
});
