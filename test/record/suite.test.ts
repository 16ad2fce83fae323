import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { findOmissions } from '../../src/record/suite/compare-run';
import { ContractFinder } from '../../src/record/suite/contract-tests';
import { scratchFolder } from '../support/recording';

function projectOf(files: Record<string, string>) {
  const root = scratchFolder();
  for (const [name, text] of Object.entries(files)) {
    mkdirSync(dirname(join(root, name)), { recursive: true });
    writeFileSync(join(root, name), text);
  }
  return root;
}

const SHOP = `const shop = contract({ consumer: 'web', provider: 'shop' });`;
const RUN = `shop.interaction('x').request(a).response(b).run(async () => {})`;
const titlesIn = (files) => new ContractFinder(projectOf(files)).findTests().map(({ title }) => title);

describe('a contract test is found', () => {
  test.each([
    [
      'in TypeScript',
      { 'a.test.ts': `${SHOP} const n = <number>m; test('t', async (): Promise<void> => { await ${RUN}; });` },
    ],
    ['beside JSX', { 'a.test.tsx': `${SHOP} it('t', () => { render(<p>it's</p>); return ${RUN}; });` }],
    ['in a file of any name', { 'checks/a.js': `\ufeff${SHOP}\r\nit('t', () => ${RUN});` }],
    [
      'with an interaction from outside it',
      { 'a.test.js': `${SHOP} const one = shop.interaction('x'); it('t', () => one.run(check));` },
    ],
    ['through a local function', { 'a.test.js': `${SHOP} function go() { return ${RUN}; } it('t', () => go());` }],
    ['under a wrapper of the runner', { 'a.test.js': `${SHOP} onLinux('t', () => ${RUN});` }],
    ...[
      [`export const go = () => ${RUN};`, `import { go as run } from './help.js'; it('t', () => run());`],
      [`export default function () { return ${RUN}; }`, `import go from '@/help'; it('t', () => go());`],
      [`function go() { return ${RUN}; } export { go };`, `import * as help from '~/help'; it('t', () => help.go());`],
      [`module.exports = { go() { return ${RUN}; } };`, `const { go } = require('./help'); it('t', () => go());`],
      [`exports.go = () => ${RUN};`, `it('t', async () => (await import('./help')).go());`],
      [`export const go = () => ${RUN};`, `import { go } from '@acme/contracts'; it('t', () => go());`],
    ].map(([help, test]) => [
      `through ${test}`,
      { 'help.ts': `${SHOP} ${help}`, 'contracts/src/index.ts': `export * from '../../help';`, 'a.test.ts': test },
    ]),
  ])('%s', (_name, files) => expect(titlesIn(files)).toEqual(['t']));
});

test.each([
  ['is commented out', { 'a.test.js': `${SHOP}\n// it('t', () => ${RUN});` }],
  ['is only text', { 'a.test.js': `write(\`it('t', () => ${RUN})\`);` }],
  ['only builds', { 'a.test.js': `${SHOP} it('t', () => expect(() => shop.interaction('')).toThrow());` }],
  ['runs something else', { 'a.test.js': `${SHOP} const one = shop.interaction('x'); it('t', () => db.run(query));` }],
  ['is built output', { 'dist/a.test.js': `${SHOP} it('t', () => ${RUN});` }],
  ['cannot be parsed', { 'a.test.js': `${SHOP} it('t', () => ${RUN}` }],
  [
    "uses a helper's other member",
    {
      'help.js': `${SHOP} module.exports = { go: () => ${RUN}, url: 'x' };`,
      'a.test.js': `const help = require('./help'); it('t', () => use(help.url));`,
    },
  ],
])('a test that %s is no contract test', (_name, files) => expect(titlesIn(files)).toEqual([]));

describe('a run that traced only the first line', () => {
  const omissionsOf = (second: string, others = {}) => {
    const root = projectOf({
      'a.test.js': `${SHOP} const go = () => ${RUN}; it('first', () => go());\n${second}`,
      ...others,
    });
    const lines = [{ file: join(root, 'a.test.js'), line: 1 }];
    return findOmissions({ root, consumers: new Set(['web']), lines, reported: [], judgedPackages: [], runners: [] });
  };

  test.each([
    `it('t', () => { if (off) return; return ${RUN}; });`,
    `xit('t', () => go());`,
    `it('t', { skip: isWindows }, () => go());`,
    `it.skipIf(off)('t', () => go());`,
    `it('t', function () { if (off) this.skip(); return go(); });`,
    `const maybe = off ? it.skip : it; maybe('t', () => go());`,
    `describe.skip('t', () => { it('u', () => go()); });`,
    `it('t', () => go()); it.only('a unit', () => {});`,
  ])('skipped %s', (second) => expect(omissionsOf(second).skipped[0]).toBe('"t" in a.test.js:2'));

  test('did not skip a contract test by skipping another', () => {
    expect(omissionsOf(`it.skip('a unit', () => {}); it.todo('later');`)).toMatchObject({ skipped: [], untraced: [] });
  });

  test('cannot vouch for a loop that may skip some of its tests', () => {
    const root = projectOf({
      'a.test.js': `${SHOP} for (const row of rows) it('t', { skip: row.off }, () => ${RUN});`,
    });
    const lines = [{ file: join(root, 'a.test.js'), line: 1 }];
    const run = { root, consumers: new Set(['web']), lines, reported: [], judgedPackages: [], runners: [] };
    expect(findOmissions(run).skipped).toEqual(['"t" in a.test.js:1']);
  });

  test("left out its own consumer's files, and not another's or the source of what ran compiled", () => {
    const file = (consumer: string) =>
      `import { APP } from './names'; const shop = contract({ consumer: ${consumer} }); it('t', () => ${RUN});`;
    const others = {
      'names.js': `export const APP = 'mobile';`,
      'same.test.js': file(`'web'`),
      'unknown.test.js': file('process.env.NAME + 1'),
      'other.test.js': file('APP'),
      'src/a.test.ts': file(`'web'`),
      'src/bundled.test.ts': file(`'web'`),
    };
    expect(omissionsOf('', others)).toMatchObject({
      filesLeftOut: ['same.test.js', 'unknown.test.js'],
      untraced: ['src/bundled.test.ts'],
      isUnderstood: false,
    });
  });
});
