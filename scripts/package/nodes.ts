import assert from 'node:assert/strict';
import { join, resolve } from 'node:path';
import { Folder } from './folder';
import { words } from './release';

const VERSIONS = ['20.19', '22', '24'];

export interface Node {
  path: string;
  version: string;
}

/** The Nodes that were named, or else each supported one from conda-forge. */
export async function findNodes(scratch: string, named: string[] = []): Promise<Node[]> {
  const folder = new Folder(join(scratch, 'nodes'));
  const nodes: Node[] = [];
  for (const path of named) nodes.push(await identify(folder, resolve(path)));
  for (const version of named.length > 0 ? [] : VERSIONS) nodes.push(await fromCondaForge(folder, version));
  return nodes;
}

async function fromCondaForge(folder: Folder, wanted: string): Promise<Node> {
  await folder.run(words('micromamba --version')).catch(() => {
    throw new Error(
      `--all takes Node ${VERSIONS.join(', ')} from conda-forge, with micromamba, which was not found. ` +
        'Install it, or name each of your own with --node PATH.',
    );
  });
  const prefix = join(folder.path, wanted);
  await folder.run([...words(`micromamba create -y --override-channels -c conda-forge nodejs=${wanted} -p`), prefix]);
  const node = await identify(folder, join(prefix, 'bin/node'));
  assert.ok(node.version.startsWith(`${wanted}.`), `conda-forge gave Node ${node.version} in place of ${wanted}.`);
  return node;
}

/** Commands find their Node by name on the PATH, so it has to be the one that `node` runs. */
async function identify(folder: Folder, path: string): Promise<Node> {
  const printed = await folder.run([path, '--version']).catch(() => '');
  if (!/^v\d+\./.test(printed) || printed !== (await folder.with({}, path).run(['node', '--version']))) {
    throw new Error(`${path} is no Node. --node takes the path of a program named "node".`);
  }
  return { path, version: printed.trim().slice(1) };
}
