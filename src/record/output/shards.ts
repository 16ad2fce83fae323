import * as z from 'handfast-zod';
import { readdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { codedError, HandfastError, messageOf } from '../../support/errors';
import { readTextFile } from '../../support/files/read-files';
import { writeAtomically } from '../../support/files/write-atomically';
import { parseJson } from '../../support/json';
import type { Shard } from './options';

const ShardFile = z.object({
  format: z.literal(1),
  shard: z.object({ index: z.int().min(1), count: z.int().min(1).max(10_000) }),
  filesLeftOut: z.array(z.string()),
  isWhole: z.boolean().optional(),
  options: z.object({ spec: z.literal([3, 4]).optional(), requireVariants: z.boolean().optional() }),
  recordings: z.array(
    z.object({
      consumer: z.string(),
      provider: z.string(),
      interaction: z.string(),
      test: z.string(),
      dir: z.string().optional(),
      spec: z.literal([2, 3, 4]).optional(),
    }),
  ),
});

export type ShardContent = Omit<z.infer<typeof ShardFile>, 'format'>;

/** Not `.json`, so that no Pact tool publishes a part as if it were the whole. */
const EXTENSION = '.handfast-shard';

function pathOf(folder: string, { index, count }: Shard): string {
  return join(folder, `${index}-of-${count}${EXTENSION}`);
}

export function writeShard(folder: string, content: ShardContent): string {
  const path = pathOf(folder, content.shard);
  writeAtomically([{ path, text: JSON.stringify({ format: 1, ...content }) }]);
  return path;
}

/** What an earlier run of this shard left must not stand in for a run that failed. */
export function removeShard(folder: string, shard: Shard): void {
  rmSync(pathOf(folder, shard), { force: true });
}

/** The shards in these folders, at any depth, provided that they make up one whole run. */
export function readShards(folders: readonly string[]): (ShardContent & { path: string })[] {
  const shards = [...new Set(folders.flatMap(shardFilesIn))].map((path) => {
    const parsed = ShardFile.safeParse(parseJson(readTextFile(path), path));
    if (parsed.success) return { ...parsed.data, path };
    throw incomplete(`${path} is not a shard that this version of Handfast can read`);
  });
  const [first] = shards;
  if (first === undefined) throw incomplete(`there is no *${EXTENSION} file in ${folders.join(', ')}`);

  const { count } = first.shard;
  const fromOtherRun = shards.find(({ shard }) => shard.count !== count || shard.index > count);
  if (fromOtherRun)
    throw incomplete(`${first.path} and ${fromOtherRun.path} come from runs with different numbers of shards`);
  for (let index = 1; index <= count; index += 1) {
    const found = shards.filter(({ shard }) => shard.index === index).map(({ path }) => path);
    if (found.length === 0) throw incomplete(`shard ${index} of ${count} is missing`);
    if (found.length > 1) throw incomplete(`shard ${index} is there twice, as ${found.join(' and ')}`);
  }
  const neverRun = first.filesLeftOut.filter((file) => shards.every(({ filesLeftOut }) => filesLeftOut.includes(file)));
  if (neverRun.length > 0) throw incomplete(`none of them ran the contract tests in ${neverRun.join(', ')}`);
  return shards;
}

function shardFilesIn(folder: string): string[] {
  try {
    const names = readdirSync(folder, { recursive: true, encoding: 'utf8' });
    return names.filter((name) => name.endsWith(EXTENSION)).map((name) => join(folder, name));
  } catch (error) {
    throw codedError('unreadable-file', `Cannot read the folder ${folder}: ${messageOf(error)}.`);
  }
}

function incomplete(cause: string): HandfastError {
  return codedError('incomplete-shards', `The shards cannot be merged: ${cause}. No pact was written.`);
}
