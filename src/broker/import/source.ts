import { mkdtemp, readFile, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { codedError } from '../../support/errors';
import { stringifyJson } from '../../support/json';
import { shownUrl } from '../client/addresses';
import { unlessNotFound } from '../client/client';
import { Remote } from '../client/remote';
import { Resource } from '../client/resource';
import { now, type Store } from '../database/store';
import type { RecordKind } from '../database/tables';

const PAGE_SIZE = 100;
/** Enough to hide the network's delay, and little enough not to slow a broker that is in use. */
export const FETCHED_AT_ONCE = 8;

/** What every step of an import works with. */
export interface Import {
  source: Remote;
  store: Store;
  note: (change: Change) => void;
}

/** What came of copying one thing. Nothing is set where it was here already. */
export interface Change {
  added?: ImportedKind;
  /** What could not be copied as it was, and what to do. */
  warning?: string;
}

export type ImportedKind = 'application' | 'environment' | 'version' | 'pact' | 'result' | RecordKind | 'webhook';

/** A list, page by page. A broker that has no pages for it gives all of it at once. */
export async function* pagesAt(source: Remote, url: URL, key: string): AsyncGenerator<Resource[]> {
  const first = new URL(`?page=1&size=${PAGE_SIZE}`, url);
  let page = (await source.get(first).catch(unlessNotFound)) ?? (await source.get(url));
  const followed = new Set([first.href]);
  for (;;) {
    yield page.requireList('_embedded', key);
    if (!page.hasLink('next')) return;
    const next = page.requireLink('next');
    if (followed.has(next.href))
      throw codedError('unexpected-answer', `The pages of ${shownUrl(url)} lead in a circle.`);
    followed.add(next.href);
    page = await source.get(next);
  }
}

/** The same list from its end. The pages wait on disk, so that a long history takes no more memory than a short one. */
export async function* pagesBackwards(source: Remote, url: URL, key: string): AsyncGenerator<Resource[]> {
  const folder = await mkdtemp(join(tmpdir(), 'handfast-import-'));
  try {
    let count = 0;
    for await (const items of pagesAt(source, url, key)) {
      await writeFile(join(folder, String(count++)), stringifyJson({ items: items.map((item) => item.object()) }));
    }
    while (count > 0) {
      const text = await readFile(join(folder, String(--count)), 'utf8');
      yield Resource.parse({ source: shownUrl(url), text }, source.base)
        .list('items')
        .reverse();
    }
  } finally {
    await rm(folder, { recursive: true, force: true });
  }
}

/** In the one spelling that sorts as text. */
export function timeOf(resource: Resource, ...path: string[]): string {
  const time = Date.parse(resource.text(...path) ?? '');
  return Number.isNaN(time) ? now() : new Date(time).toISOString();
}
