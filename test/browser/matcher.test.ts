import { buildSync } from 'esbuild';
import { join } from 'node:path';
import { shared, startSite } from './support';

const ENTRY = `
  import { matchResponse, responseTree } from './src/core/match/response';
  import { readInteraction } from './src/core/pact/read';
  globalThis.judge = (response, type, text) => {
    const written = { description: 'a', request: { method: 'GET', path: '/' }, response };
    const tree = responseTree(readInteraction(written, 3, 'a pact').response);
    const actual = { status: 200, headers: { 'content-type': [type] }, body: { bytes: new TextEncoder().encode(text) } };
    return matchResponse(tree, actual).mismatches.map(({ code }) => code);
  };`;

test('the matcher runs in a browser, with nothing of Node', async () => {
  const [bundle] = buildSync({
    stdin: { contents: ENTRY, resolveDir: join(__dirname, '../..') },
    bundle: true,
    platform: 'browser',
    write: false,
  }).outputFiles;
  const { tab } = shared();
  await tab.goto(await startSite((_, response) => response.writeHead(200, { 'content-type': 'text/html' }).end()));
  await tab.addScriptTag({ content: bundle.text });
  const judge = (...given) => tab.evaluate((values) => globalThis.judge(...values), given);

  const date = { matchers: [{ match: 'date', format: 'yyyy-MM-dd' }] };
  const json = { body: { on: '2021-06-05' }, matchingRules: { body: { '$.on': date } } };
  expect(await judge(json, 'application/json', '{"on":"2024-02-29"}')).toEqual([]);
  expect(await judge(json, 'application/json', '{"on":"05-06-21"}')).toEqual(['wrong-format']);
  expect(await judge(json, 'application/json', '{"on"')).toEqual(['unreadable-body']);

  const digits = { matchers: [{ match: 'regex', regex: '\\d+' }] };
  const headers = { 'Content-Type': 'application/xml' };
  const xml = { headers, body: '<a n="1"/>', matchingRules: { body: { "$.a['@n']": digits } } };
  expect(await judge(xml, 'application/xml', '<a n="22"/>')).toEqual([]);
  expect(await judge(xml, 'application/xml', '<a n="x"/>')).toEqual(['wrong-format']);
});
