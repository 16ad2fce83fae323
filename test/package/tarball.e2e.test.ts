import { mkdirSync, readdirSync, readFileSync } from 'node:fs';
import { isBuiltin } from 'node:module';
import { join } from 'node:path';
import { compareEntries } from '../../scripts/package/commands';
import { ROOT, type Folder } from '../../scripts/package/folder';
import { MANIFEST } from '../../scripts/package/manifest';
import { pack, type Tarball } from '../../scripts/package/pack';
import { compiledStates, link, newProject, nodeTest } from '../../scripts/package/project';
import { recordPacts, release } from '../../scripts/package/release';
import { scratchFolder } from '../support/recording';

const DECLARED = Object.keys({ ...MANIFEST.dependencies, ...MANIFEST.peerDependencies }).sort();

let tarball: Tarball;
let project: Folder;
let installed: string;

// Only the declared dependencies are linked, so that any other is not found.
beforeAll(async () => {
  const scratch = scratchFolder();
  tarball = await pack(scratch);
  project = newProject(join(scratch, 'project'));
  installed = join(project.path, 'node_modules/handfast');
  mkdirSync(installed, { recursive: true });
  await project.run(['tar', '-xzf', tarball.file, '-C', installed, '--strip-components=1']);
  for (const name of DECLARED) link(project, name);
  link(project, '.bin/handfast', join(installed, MANIFEST.bin.handfast));
});

test('it holds what src/ compiles to, the schema, the manual, the README and the licence, and nothing else', () => {
  const compiled = readdirSync(join(ROOT, 'src'), { recursive: true, encoding: 'utf8' })
    .filter((file) => file.endsWith('.ts'))
    .flatMap((file) => ['.js', '.d.ts'].map((ending) => `dist/${file.replace(/\.ts$/, ending)}`));
  const others = ['LICENSE', 'README.md', 'dist/browser/msw.mjs', 'package.json', 'schemas/plain-contract.schema.json'];
  const manual = readdirSync(join(ROOT, 'docs'), { recursive: true, encoding: 'utf8' })
    .filter((file) => file.includes('.'))
    .map((file) => `docs/${file}`);
  const forOldJest = Object.keys(MANIFEST.exports).flatMap((subpath) =>
    /^\.\/(jest-)?pact/.test(subpath) ? `${subpath.slice(2)}/package.json` : [],
  );

  expect(tarball.contents.toSorted()).toEqual([...compiled, ...manual, ...others, ...forOldJest].sort());
  expect(readFileSync(join(installed, 'LICENSE'), 'utf8')).toMatch(/^MIT License/);
  expect(MANIFEST.license).toBe('MIT');
});

test('it declares exactly the packages that it uses', () => {
  const read = (file: string) => readFileSync(join(installed, file), 'utf8');
  const required = tarball.contents
    .filter((file) => file.endsWith('.js'))
    .flatMap((file) => [...read(file).matchAll(/\brequire(?:\.resolve)?\(["']((?:@[\w.-]+\/)?\w[\w.:-]*)/g)])
    .map(([, name]) => name)
    .filter((name) => !isBuiltin(name) && name !== 'handfast');
  const types = [...read('dist/index.d.ts').matchAll(/<reference types="(\w+)"/g)].map(([, name]) => `@types/${name}`);

  expect([...new Set([...required, ...types])].sort()).toEqual(DECLARED);
});

test('no dependency is also listed for development, where its range would hide the one that users get', () => {
  expect(Object.keys(MANIFEST.dependencies).filter((name) => name in MANIFEST.devDependencies)).toEqual([]);
});

test("it takes any version of Node's types, and is built with those of the oldest Node", () => {
  const { version } = JSON.parse(readFileSync(join(ROOT, 'node_modules/@types/node/package.json'), 'utf8'));

  expect(MANIFEST.dependencies['@types/node']).toBe('*');
  expect(`>=${version.replace(/\.\d+$/, '')}`).toBe(MANIFEST.engines.node);
});

test('an error points to its heading in the installed manual, from a command and from the library', async () => {
  const fromCommand = await project.run(['sh', '-c', 'handfast can-i-deploy --app web --database none.db 2>&1'], 2);
  const fromLibrary = await project.run(['sh', '-c', `node -e 'require("handfast").contract({})' 2>&1`], 1);

  for (const [output, code] of [
    [fromCommand, 'no-database'],
    [fromLibrary, 'invalid-contract'],
  ]) {
    const [, file, anchor] = /^See (\S+)#(\S+)$/m.exec(output);
    expect(anchor).toBe(code);
    expect(readFileSync(join(project.path, file), 'utf8')).toContain(`\n### ${code}\n`);
  }
});

test('import gives what require gives', () => compareEntries(project));

test('it records, publishes, verifies and gates outside the checkout', async () => {
  await recordPacts(project, ['handfast', 'record', '--', ...nodeTest(project, 'consumer', 'esm')]);

  expect(await release(project, compiledStates(project))).toMatch(/yes/i);
});
