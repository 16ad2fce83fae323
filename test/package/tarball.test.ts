import { mkdirSync, readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { isBuiltin } from 'node:module';
import { dirname, join } from 'node:path';
import { compareEntries } from '../../scripts/package/commands';
import { ROOT, type Folder } from '../../scripts/package/folder';
import { MANIFEST, pack, type Tarball } from '../../scripts/package/pack';
import { compiledStates, newProject, nodeTest } from '../../scripts/package/project';
import { recordPacts, release } from '../../scripts/package/release';
import { scratchFolder } from '../support/recording';

const DECLARED = Object.keys({ ...MANIFEST.dependencies, ...MANIFEST.peerDependencies }).sort();

let tarball: Tarball;
let project: Folder;
let installed: string;

function link(target: string, name: string): void {
  const path = join(project.path, 'node_modules', name);
  mkdirSync(dirname(path), { recursive: true });
  symlinkSync(target, path);
}

// Only the declared dependencies are linked, so that any other is not found.
beforeAll(async () => {
  const scratch = scratchFolder();
  tarball = await pack(scratch);
  project = newProject(join(scratch, 'project'));
  installed = join(project.path, 'node_modules/handfast');
  mkdirSync(installed, { recursive: true });
  await project.run(['tar', '-xzf', tarball.file, '-C', installed, '--strip-components=1']);
  for (const name of DECLARED) link(join(ROOT, 'node_modules', name), name);
  link(join(installed, MANIFEST.bin.handfast), '.bin/handfast');
});

test('it holds what src/ compiles to, the schema, the README and the licence, and nothing else', () => {
  const compiled = readdirSync(join(ROOT, 'src'), { recursive: true, encoding: 'utf8' })
    .filter((file) => file.endsWith('.ts'))
    .flatMap((file) => ['.js', '.d.ts'].map((ending) => `dist/${file.replace(/\.ts$/, ending)}`));
  const others = ['LICENSE', 'README.md', 'package.json', 'schemas/plain-contract.schema.json'];

  expect(tarball.contents.toSorted()).toEqual([...compiled, ...others].sort());
  expect(readFileSync(join(installed, 'LICENSE'), 'utf8')).toMatch(/^MIT License/);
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

test('import gives what require gives', () => compareEntries(project, 'handfast', 'handfast/jest', 'handfast/nock'));

test('it records, publishes, verifies and gates outside the checkout', async () => {
  await recordPacts(project, ['handfast', 'record', '--', ...nodeTest(project, 'consumer', 'esm')]);

  expect(await release(project, compiledStates(project))).toMatch(/yes/i);
});
