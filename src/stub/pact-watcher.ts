import { statSync } from 'node:fs';
import type { Pact } from '../core/pact/model';
import { readPact } from '../core/pact/read';
import { HandfastError, messageOf } from '../support/errors';
import { listPactFiles, readTextFile } from '../support/files/read-files';

interface WatchedFile {
  stamp: string;
  /** The last content that could be read. */
  pact?: Pact;
}

const MIN_PAUSE_MS = 200;
/** Keeps a pattern that searches a large tree to a twentieth of the time. */
const PAUSE_PER_MS_OF_LOOKING = 20;

/**
 * The pacts in some files, folders and patterns, as they change. It polls, because change events miss a folder
 * that is replaced, and do not cross the mounts of containers and networks.
 */
export class PactWatcher {
  private files = new Map<string, WatchedFile>();
  private timer: NodeJS.Timeout | undefined;

  /** At the start, whatever cannot be read is an error. */
  constructor(private readonly paths: readonly string[]) {
    for (const file of listPactFiles(paths)) this.files.set(file, { stamp: stampOf(file), pact: load(file) });
  }

  get pacts(): Pact[] {
    return [...this.files.values()].flatMap(({ pact }) => pact ?? []);
  }

  watch(onChange: (news: string[]) => void, pauseMs = MIN_PAUSE_MS): void {
    this.timer = setTimeout(() => {
      const started = performance.now();
      const news = this.refresh();
      const lookingMs = news.length === 0 ? performance.now() - started : 0;
      this.watch(onChange, Math.max(MIN_PAUSE_MS, lookingMs * PAUSE_PER_MS_OF_LOOKING));
      if (news.length > 0) onChange(news);
    }, pauseMs);
  }

  close(): void {
    clearTimeout(this.timer);
  }

  /** Reads what has changed, and says what that was. */
  refresh(): string[] {
    const before = this.files;
    const news: string[] = [];
    this.files = new Map();
    for (const file of new Set(this.paths.flatMap(filesNowAt))) {
      const known = before.get(file);
      // The stamp is taken first, so that a write during the reading is seen at the next look.
      const current: WatchedFile = { stamp: stampOf(file), pact: known?.pact };
      this.files.set(file, current);
      if (current.stamp === known?.stamp) continue;
      try {
        current.pact = load(file);
        news.push(`${known ? 'Reloaded' : 'Added'} ${file}.`);
      } catch (error) {
        news.push(`${messageOf(error)} ${current.pact ? 'Its last good content is still served.' : 'It is left out.'}`);
      }
    }
    const gone = [...before.keys()].filter((file) => !this.files.has(file));
    return [...news, ...gone.map((file) => `${file} is gone, and is no longer served.`)];
  }
}

function load(file: string): Pact {
  return readPact(readTextFile(file), file);
}

function filesNowAt(path: string): string[] {
  try {
    return listPactFiles([path], true);
  } catch (error) {
    if (error instanceof HandfastError) return [];
    throw error;
  }
}

function stampOf(file: string): string {
  try {
    const { ino, size, mtimeNs, ctimeNs } = statSync(file, { bigint: true });
    return [ino, size, mtimeNs, ctimeNs].join();
  } catch (error) {
    return messageOf(error);
  }
}
