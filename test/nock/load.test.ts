import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { buildSync } from 'esbuild';
import { folderWith } from '../openapi/folder';

const nockWith = (manifest: object) => ({
  'node_modules/nock/package.json': JSON.stringify(manifest),
  'node_modules/nock/index.js': '',
});

test.each([
  [{}, 'needs nock, which is not installed'],
  [nockWith({ version: '13.5.6' }), 'does not work with nock 13.5.6'],
  [nockWith({ version: '15.0.2', type: 'module', exports: './index.js' }), 'does not work with nock 15 or later'],
])('a missing or unfit nock is a clear error: %#', (files, message) => {
  const outfile = folderWith(files)('load.js');
  const entryPoints = [join(__dirname, '../../src/integrations/nock/load-nock.ts')];
  buildSync({ entryPoints, outfile, bundle: true, platform: 'node', external: ['nock'] });
  const script = `try { require(${JSON.stringify(outfile)}) } catch (error) { console.log(error.message) }`;
  expect(spawnSync(process.execPath, ['-e', script], { encoding: 'utf8', cwd: join(outfile, '..') }).stdout).toContain(
    message,
  );
});
