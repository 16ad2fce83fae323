import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { findNodes } from '../../scripts/package/nodes';
import { scratchFolder } from '../support/recording';

test('takes the Nodes that are named', async () => {
  const path = join(scratchFolder(), 'node');
  symlinkSync(process.execPath, path);

  expect(await findNodes(scratchFolder(), [path])).toEqual([{ path, version: process.versions.node }]);
});

test('refuses a path that is no Node', async () => {
  await expect(findNodes(scratchFolder(), ['missing/node'])).rejects.toThrow('missing/node is no Node');
});
