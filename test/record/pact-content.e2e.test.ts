import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { buffer } from 'node:stream/consumers';
import * as pact from '@pact-foundation/pact/src/v3/matchers';
import { fromState, like, schema, verify } from 'handfast';
import * as z from 'zod';
import { record, ROOT, run, scratchFolder, stockRejections } from '../support/recording';
import { recordExchanges, type Exchange } from './exchanges';

test("pact-js's matchers give the rules and generators that pact-js itself writes", async () => {
  const body = {
    like: pact.like({ a: 1, b: pact.equal('x') }),
    each: pact.eachLike({ id: pact.integer(1), price: pact.decimal(1.5), n: pact.number(2) }),
    bounded: pact.constrainedArrayLike('a', 1, 3),
    text: [pact.string('a'), pact.regex(/\d+/, '1'), pact.includes('b'), pact.nullValue(), pact.boolean(true)],
    'odd key': pact.datetime('yyyy-MM-dd HH:mm', '2025-01-02 03:04'),
    when: { day: pact.date('yyyy-MM-dd', '2025-01-02'), hour: pact.time('HH:mm', '03:04') },
    values: pact.eachKeyLike('key', { a: pact.like(1) }),
    some: pact.arrayContaining({ kind: 'a', id: pact.integer(1) }),
    random: [pact.uuid(), pact.integer(), pact.fromProviderState('${id}', 1)],
  };
  const folder = scratchFolder();
  const script = `
    const { PactV4 } = require('@pact-foundation/pact');
    new PactV4({ consumer: 'web', provider: 'api', dir: ${JSON.stringify(folder)}, logLevel: 'error' })
      .addInteraction().uponReceiving('it').withRequest('GET', '/')
      .willRespondWith(200, (response) => response.jsonBody(${JSON.stringify(body)}))
      .executeTest(async ({ url }) => {
        await fetch(url);
        // Its mock answers before it records, so a second exchange gives the record time to be there.
        await fetch(url);
      });`;
  expect(await run(process.execPath, ['-e', script], { cwd: ROOT })).toMatchObject({ code: 0 });
  const theirs = JSON.parse(readFileSync(join(folder, 'web-api.json'), 'utf8')).interactions[0].response;

  const { read } = await record((api) =>
    api
      .interaction('it')
      .request({ method: 'GET', path: '/' })
      .response({ status: 200, body })
      .run(({ url }) => fetch(url)),
  );

  const ours = read().interactions[0].response;
  expect(ours.body.content).toEqual(theirs.body.content);
  expect(ours.matchingRules.body).toEqual(theirs.matchingRules.body);
  expect(ours.generators.body).toEqual(theirs.generators.body);
});

const png = Buffer.from([0x89, 0x50, 0xff, 0x00]);

describe.each([4, 3])('in a V%i pact, under Handfast and the official verifier alike', (spec) => {
  async function verdicts(file: string, provider, states = {}) {
    const report = await verify({ app: provider, pacts: [file], states }).catch((error) => error.report);
    const stock = (request, response) =>
      request.url === '/states'
        ? response.setHeader('Content-Type', 'application/json').end(JSON.stringify(Object.values(states)[0]['call']()))
        : provider(request, response);
    const rejected = await stockRejections(file, stock, (url) =>
      Object.keys(states).length > 0 ? ['--state-change-url', `${url}/states`] : [],
    );
    return [report.interactions[0].status, rejected.length === 0 ? 'passed' : 'failed'];
  }

  test('a response of each kind is compared', async () => {
    const kinds: [string, string, unknown, string | Buffer, string | Buffer][] = [
      ['text', 'text/csv', 'a,b', 'a,b', 'a;b'],
      ['text with a schema', 'text/plain', schema(z.string().regex(/^\d+$/), '1'), '23', 'x'],
      ['a form', 'application/x-www-form-urlencoded', { a: 'x', n: schema(z.int(), 1) }, 'n=2&a=x', 'n=x&a=x'],
      ['bytes', 'image/png', png, png, png.subarray(1)],
      ['any bytes', 'image/png', like(png), png.subarray(1), ''],
      ['vendor JSON', 'application/vnd.shop+json', schema(z.object({ a: z.int() }), { a: 1 }), '{"a":2}', '{"a":"2"}'],
      ['a JSON string', 'application/json', '12', '"12"', '12'],
      // V3 has no way to say this one, which the recording points out.
      ...(spec === 4 ? [['null', 'application/json', null, 'null', ''] as never] : []),
      ['""', 'application/json', '', '""', ''],
      ['0', 'application/json', 0, '0', ''],
      ['false', 'application/json', false, 'false', ''],
      [
        'multipart',
        'multipart/form-data; boundary=b',
        { n: schema(z.int(), 1) },
        '--b\r\nContent-Disposition: form-data; name="n"\r\n\r\n2\r\n--b--\r\n',
        '--b\r\nContent-Disposition: form-data; name="n"\r\n\r\nx\r\n--b--\r\n',
      ],
    ];
    const exchanges = kinds.flatMap(([, type, body, good, bad]) =>
      [good, bad].map((content): Exchange => [
        { headers: { 'Content-Type': type }, body },
        (_request, answer) => answer.setHeader('Content-Type', type).end(content),
      ]),
    );
    const recorded = await recordExchanges(exchanges, { spec });
    const byKind = (found: string[]) => kinds.map(([name], index) => [name, found[2 * index], found[2 * index + 1]]);
    const expected = kinds.map(([name]) => [name, 'passed', 'failed']);

    expect(byKind((await recorded.results()).map(({ status }) => status))).toEqual(expected);
    expect(byKind(await recorded.stockVerdicts())).toEqual(expected);
  });

  test("a state's values reach the path, query, headers and body, with their JSON types", async () => {
    const { file } = await record(
      (api) =>
        api
          .interaction('it')
          .given('an order exists')
          .request({
            method: 'POST',
            path: '/orders/{id}',
            params: { id: fromState('id', 1) },
            query: { code: fromState('code', 'a') },
            headers: { Authorization: fromState('Bearer ${code}', 'Bearer a') },
            body: schema(z.object({ ids: z.array(z.int()), code: z.string() }), {
              ids: [fromState('id', 1)],
              code: fromState('code', 'a'),
            }),
          })
          .response({ status: 204 })
          .run(({ url }) =>
            fetch(`${url}/orders/1?code=a`, {
              method: 'POST',
              headers: { Authorization: 'Bearer a', 'Content-Type': 'application/json' },
              body: '{"ids":[1],"code":"a"}',
            }),
          ),
      { spec },
    );
    const received = [];
    const provider = async (request, response) => {
      received.push([request.url, request.headers.authorization, JSON.parse(String(await buffer(request)))]);
      response.writeHead(204).end();
    };

    expect(await verdicts(file, provider, { 'an order exists': () => ({ id: 77, code: '007' }) })).toEqual([
      'passed',
      'passed',
    ]);
    expect(received).toEqual(Array(2).fill(['/orders/77?code=007', 'Bearer 007', { ids: [77], code: '007' }]));
  });

  test('an upload reaches the provider as the client sent it', async () => {
    const body = { title: 'é', photo: { filename: 'a.png', contentType: 'image/png', content: png } };
    const form = new FormData();
    form.append('title', 'é');
    form.append('photo', new Blob([png], { type: 'image/png' }), 'a.png');
    const request = { method: 'POST', path: '/', headers: { 'Content-Type': 'multipart/form-data' }, body };
    const { file } = await record(
      (api) =>
        api
          .interaction('it')
          .request(request)
          .response({ status: 204 })
          .run(({ url }) => fetch(url, { method: 'POST', body: form })),
      { spec },
    );
    const provider = async (incoming, response) => {
      const fields = await new Response(await buffer(incoming), { headers: incoming.headers }).formData();
      const isSame =
        fields.get('title') === 'é' && png.equals(Buffer.from(await (fields.get('photo') as File).arrayBuffer()));
      response.writeHead(isSame ? 204 : 400).end();
    };

    expect(await verdicts(file, provider)).toEqual(['passed', 'passed']);
  });
});
