import fs, { existsSync, mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { transformSync } from 'esbuild';
import { initProject, type Names, type Role } from '../../src/init/init';
import { scratchFolder } from '../support/recording';

type Files = Record<string, string | object>;

function project(manifest: object, files: Files = {}): string {
  const folder = scratchFolder();
  for (const [path, content] of Object.entries({ 'package.json': { name: 'web', ...manifest }, ...files })) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), typeof content === 'string' ? content : JSON.stringify(content));
  }
  return folder;
}

function init(folder: string, role: Role = 'consumer', names: Names = { provider: 'shop' }) {
  const said = initProject(folder, role, names).join('\n');
  const file = /^Wrote (\S+)/.exec(said)[1];
  return { said, file, text: readFileSync(join(folder, file), 'utf8') };
}

const script = (test: string) => ({ scripts: { test } });
const installed = (name: string, version: string) => ({ [`node_modules/${name}/package.json`]: { version } });
const refusal = (code: string, words: string) =>
  expect.objectContaining({ code, message: expect.stringContaining(words) });
const TS_JEST = { jest: { preset: 'ts-jest' }, devDependencies: { '@types/jest': '*' } };
const ESM = { type: 'module' };

// prettier-ignore
test.each<[string, object, Files, string, string]>([
  ['no runner', {}, {}, 'node --test test/shop.contract.test.js', "const { equal } = require("],
  ['node:test, ESM', ESM, { 'tests/a.js': '' }, 'node --test tests/shop.contract.test.js', 'import { equal }'],
  ['node:test, a pattern', script('node --test "spec/*.spec.mjs"'), {}, 'node --test spec/shop.contract.spec.mjs', 'import { equal }'],
  ['tsx', { devDependencies: { tsx: '*' } }, {}, 'node --import=tsx --test test/shop.contract.test.ts', 'import { equal }'],
  ['Jest', script('jest --watch src'), {}, 'npx jest test/shop.contract.test.js', 'const { contract'],
  ['Jest 30 in an ESM package', { ...ESM, jest: {} }, {}, 'npx jest test/shop.contract.test.cjs', 'const { contract'],
  ['Jest with modules', { ...ESM, ...script('NODE_OPTIONS=--experimental-vm-modules jest') }, {}, 'node --experimental-vm-modules node_modules/jest/bin/jest.js test/shop.contract.test.js', 'import { contract'],
  ['Jest with named settings', script('tsc && jest -c ci.json'), { 'ci.json': { roots: ['<rootDir>/src'], coverageThreshold: {} } }, 'npx jest --config ci.json --coverage=false src/shop.contract.test.js', 'const { contract'],
  ['Jest with a DOM', { jest: { testEnvironment: 'jsdom' } }, {}, 'npx jest test/shop.contract.test.js', '/** @jest-environment node */'],
  ['Jest that looks outside', { jest: { rootDir: '../..' } }, {}, 'npx jest test/shop.contract.test.js', 'const { contract'],
  ['ts-jest, TypeScript 5', TS_JEST, installed('typescript', '5.9.0'), 'npx jest test/shop.contract.test.ts', 'import { contract'],
  ['ts-jest, TypeScript 6', TS_JEST, installed('typescript', '6.0.0'), 'npx jest test/shop.contract.test.ts', "import { expect, test } from '@jest/globals'"],
  ['ts-jest, listed types', TS_JEST, { 'tsconfig.json': { compilerOptions: { types: ['jest'] } } }, 'npx jest test/shop.contract.test.ts', 'import { contract'],
  ['ts-jest, a regex', { jest: { preset: 'ts-jest', rootDir: 'src', testRegex: '.*\\.spec\\.ts$' } }, {}, 'npx jest src/shop.contract.spec.ts', 'import { expect'],
  ['Babel', script('jest'), { '.babelrc': { presets: ['@babel/preset-typescript'] } }, 'npx jest test/shop.contract.test.ts', 'import { expect'],
  ['Vitest beside Jest', { ...script('vitest'), jest: {} }, { 'tsconfig.json': {} }, 'npx vitest run test/shop.contract.test.ts', "import { expect, test } from 'vitest'"],
  ['Vitest with a pattern', {}, { 'vitest.config.mjs': "export default { test: { include: ['src/**/*.spec.js'] } }" }, 'npx vitest run src/shop.contract.spec.js', 'import { expect'],
])('writes for %s', (_, manifest, files, command, start) => {
  const folder = project(manifest, files);
  const [consumer, provider] = [init(folder), init(folder, 'provider')];

  expect(consumer.said).toContain(`  npx handfast record -- ${command}\n`);
  expect(consumer.text.slice(0, start.length)).toBe(start);
  expect(provider.said).toContain(`  ${command.replace('.contract', '.provider')}\n`);
  for (const { file, text } of [consumer, provider]) {
    expect(() => transformSync(text, { loader: file.endsWith('ts') ? 'ts' : 'js' })).not.toThrow();
  }
});

test('reads a package.json with a BOM, CRLF and a scope, and leaves it as it is', () => {
  const manifest = '\uFEFF{\r\n"name": "@acme/web"\r\n}\r\n';
  const folder = project({}, { 'package.json': manifest });

  expect(init(folder).text).toContain("{ consumer: 'web', provider: 'shop' }");
  expect(readFileSync(join(folder, 'package.json'), 'utf8')).toBe(manifest);
});

test('a name stays text in the file name, the code and the commands', () => {
  const { said, file, text } = init(project({}), 'consumer', { provider: "../Bob's $HOME" });

  expect(file).toBe('test/bob-s-home.contract.test.js');
  expect(text).toContain(`provider: "../Bob's $HOME"`);
  expect(said).toContain(`--provider '../Bob'\\''s $HOME'`);
});

test('a provider is named by its package, or by the example that was just added', () => {
  const folder = project({});
  expect(init(folder, 'provider', {})).toMatchObject({
    file: 'test/web.provider.test.js',
    said: expect.stringContaining('It needs a pact.'),
  });
  init(folder, 'consumer', {});
  expect(init(folder, 'provider', {}).file).toBe('test/example-api.provider.test.js');
});

test.each([
  [script('jest'), 'npx jest'],
  [script('node --test spec/*.js'), 'npm test'],
])('beside recorded pacts, the step runs all tests, so that it removes none of them', (manifest, command) => {
  expect(init(project(manifest, { 'pacts/web-stock.json': {} })).said).toContain(`record -- ${command}\n`);
});

test.each<[Files, RegExp]>([
  [{}, /missing:\n {2}npm install --save-dev handfast zod\n/],
  [{ 'pnpm-lock.yaml': '', ...installed('zod', '4.1.0') }, /\n {2}pnpm add --save-dev handfast\n/],
  [{ 'yarn.lock': '', ...installed('zod', '3.25.0') }, /missing:\n {2}yarn add --dev handfast\n/],
  [{ ...installed('handfast', '0.1.0'), ...installed('zod', '4.1.0') }, /\n\nRecord the pact/],
])('says what to install, and no more', (files, words) => {
  expect(init(project({}, files)).said).toMatch(words);
});

describe('writes nothing', () => {
  const FILE = 'test/shop.contract.test.js';

  test.each<[string, Files, Role, Names, string, string]>([
    ['for broken JSON', { 'package.json': '{' }, 'consumer', {}, 'invalid-json', 'package.json'],
    ['for a list', { 'package.json': '[]' }, 'consumer', {}, 'invalid-json', 'must hold an object'],
    ['without a name', { 'package.json': {} }, 'consumer', {}, 'invalid-option', '--consumer'],
    ['for a name of two lines', {}, 'consumer', { provider: 'a\nb' }, 'invalid-name', '--provider'],
    ['for a flag without effect', {}, 'provider', { consumer: 'a' }, 'invalid-option', '--consumer'],
    ['where a file stands for the folder', { test: '', pacts: '' }, 'provider', {}, 'unwritable-file', 'test/'],
  ])('%s', (_, files, role, names, code, words) => {
    const folder = project({}, files);
    const before = readdirSync(folder, { recursive: true });

    expect(() => init(folder, role, names)).toThrow(refusal(code, words));
    expect(readdirSync(folder, { recursive: true })).toEqual(before);
  });

  test('outside a project', () => {
    const folder = scratchFolder();
    expect(() => init(folder)).toThrow(refusal('no-project', 'npm init -y'));
    expect(readdirSync(folder)).toEqual([]);
  });

  test('over a file, as in a second run', () => {
    const folder = project({}, { [FILE]: 'mine' });
    expect(() => init(folder)).toThrow(refusal('file-exists', FILE));
    expect(readFileSync(join(folder, FILE), 'utf8')).toBe('mine');
  });

  test('through a link that leads nowhere yet', () => {
    const folder = project({}, { 'test/other.js': '' });
    symlinkSync(join(folder, 'target'), join(folder, FILE));

    expect(() => init(folder)).toThrow(refusal('file-exists', FILE));
    expect(existsSync(join(folder, 'target'))).toBe(false);
  });

  test('through a link to a folder outside the project', () => {
    const [folder, outside] = [project({}), scratchFolder()];
    symlinkSync(outside, join(folder, 'test'));

    expect(() => init(folder)).toThrow(refusal('unwritable-file', 'out of the project'));
    expect(readdirSync(outside)).toEqual([]);
  });

  test('if the disk fills up halfway', () => {
    const folder = project({});
    const write = jest.spyOn(fs, 'writeFileSync').mockImplementationOnce((descriptor) => {
      fs.writeSync(descriptor as number, 'half');
      throw new Error('ENOSPC');
    });

    expect(() => init(folder)).toThrow(refusal('unwritable-file', 'ENOSPC'));
    write.mockRestore();
    expect(existsSync(join(folder, FILE))).toBe(false);
  });
});
