// Compiles src/ into a fresh dist/: CommonJS for Node, and an ES module for each subpath that also runs in a browser.
import { spawnSync } from 'node:child_process';
import { chmodSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { posix } from 'node:path';
import process from 'node:process';
import { buildSync } from 'esbuild';

const manifest = JSON.parse(readFileSync('package.json', 'utf8'));

rmSync('dist', { recursive: true, force: true });

const compiler = createRequire(import.meta.url).resolve('typescript/bin/tsc');
const { status } = spawnSync(process.execPath, [compiler, '-p', 'tsconfig.build.json'], { stdio: 'inherit' });
if (status !== 0) process.exit(status ?? 1);

// Node's `import` never takes these, so it shares each module with `require`. A Node built-in fails the bundle.
for (const target of Object.values(manifest.exports).filter(({ browser }) => browser !== undefined)) {
  buildSync({
    entryPoints: [target.default.replace(/^\.\/dist\/(.*)\/index\.js$/, 'src/$1/browser.ts')],
    outfile: target.browser.import,
    bundle: true,
    minify: true,
    format: 'esm',
    platform: 'browser',
    // The dependencies go in, because a development server cannot follow a `require` inside an ES module.
    external: Object.keys(manifest.peerDependencies ?? {}),
  });
}

// Jest 27, which Create React App still has, ignores `exports`. It finds these subpaths by a folder of their name.
for (const [subpath, target] of Object.entries(manifest.exports)) {
  if (!/^\.\/(jest-)?pact\b/.test(subpath)) continue;
  mkdirSync(subpath, { recursive: true });
  writeFileSync(`${subpath}/package.json`, `${JSON.stringify({ main: posix.relative(subpath, target.default) })}\n`);
}

// npm makes an installed command executable, but not the one in its own checkout.
for (const command of Object.values(manifest.bin)) chmodSync(command, 0o755);
