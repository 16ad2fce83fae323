import { existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { buildSync } from 'esbuild';
import { ROOT, run, scratchFolder } from '../support/recording';

/** A small package with one subpath that also runs in browsers, built by our build script. */
async function built(source: string) {
  const cwd = scratchFolder();
  const exports = { '.': { node: './dist/a.js', browser: { import: './dist/browser/a.mjs' }, default: './dist/a.js' } };
  const compilerOptions = { module: 'commonjs', rootDir: 'src', outDir: 'dist', noCheck: true };
  const files = {
    'package.json': JSON.stringify({ name: 'sample', exports, bin: {} }),
    'tsconfig.build.json': JSON.stringify({ compilerOptions, include: ['src'] }),
    'src/a.ts': source,
    'dist/stale.js': '',
  };
  for (const [name, text] of Object.entries(files)) {
    mkdirSync(dirname(join(cwd, name)), { recursive: true });
    writeFileSync(join(cwd, name), text);
  }
  return { cwd, ...(await run(process.execPath, [join(ROOT, 'scripts/build.mjs')], { cwd })) };
}

test('a bundler for browsers gets an ES module, and Node gets one copy for import and require', async () => {
  const { cwd, code } = await built('export class Thing {}');
  const stdin = { contents: "export * from 'sample';", resolveDir: cwd };
  const { metafile } = buildSync({ stdin, absWorkingDir: cwd, bundle: true, write: false, metafile: true });
  const same = "import('sample').then(({ Thing }) => console.log(Thing === require('sample').Thing))";

  expect(code).toBe(0);
  expect(metafile.inputs['dist/browser/a.mjs'].format).toBe('esm');
  expect((await run(process.execPath, ['-e', same], { cwd })).output).toBe('true\n');
  expect(existsSync(join(cwd, 'dist/stale.js'))).toBe(false);
});

test("a subpath for browsers that uses Node's own modules fails the build", async () => {
  const { code, output } = await built("export { readFileSync } from 'node:fs';");

  expect(code).toBe(1);
  expect(output).toContain('Could not resolve "node:fs"');
});
