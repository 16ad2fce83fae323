import { readdirSync, rmSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { lostInteractions } from '../../core/pact/losses';
import { originOf, recordingNoteOf, withRecordingNote, type PactOrigin } from '../../core/pact/metadata';
import { countSchemas } from '../../core/pact/schema-coverage';
import { layOut } from '../../core/pact/write';
import { codedError } from '../../support/errors';
import { readTextFile } from '../../support/files/read-files';
import { writeAtomically } from '../../support/files/write-atomically';
import { canonicalJson, parseJson, type Json, type JsonObject } from '../../support/json';
import { pactJsonOf, type RecordedPact } from './assemble';
import { fileNameOf } from './options';
import type { FolderChange } from './outcome';

interface ExistingPact {
  name: string;
  text: string;
  consumer?: string;
  provider?: string;
  content: Json;
  origin: PactOrigin;
  modifiedAt: number;
}

interface Writing {
  /** The pacts of the whole run, some of which may go to other folders. */
  all: readonly RecordedPact[];
  startedAt: number;
  isWhole: boolean;
  /** The package of a monorepo that records. */
  part: string | undefined;
}

/** How to make the folder hold these pacts, and no earlier pact that Handfast wrote for the same consumers. */
export function planPactFolder(
  folder: string,
  pacts: readonly RecordedPact[],
  writing: Writing,
): { changes: FolderChange[]; apply: () => void } {
  const existing = existingPacts(folder);
  const files = pacts.map((pact) => {
    const name = fileNameOf(pact);
    const content = contentOf(pact, writing);
    const text = `${layOut(content)}\n`;
    const old = existing.find((file) => file.name === name);
    // A formatter or a checkout on Windows may have laid the file out in its own way.
    const isUnchanged =
      old !== undefined && (old.text === text || canonicalJson(old.content) === canonicalJson(content));
    return { ...pact, name, path: join(folder, name), content, text, old, isUnchanged };
  });
  const stale = existing.filter(
    ({ name, origin }) => origin === 'recorded' && !files.some((file) => file.name === name),
  );
  const obsolete = stale.filter(({ consumer }) => pacts.some((pact) => pact.consumer === consumer));
  checkNames([...files, ...existing.filter((file) => file.consumer !== undefined && !obsolete.includes(file))]);
  for (const old of [...files.flatMap(({ old }) => old ?? []), ...obsolete])
    checkReplaceable(join(folder, old.name), old, writing);

  const apply = (): void => {
    // On a disk that ignores case, an obsolete file may be the very one that is written next.
    const isReplaced = ({ name }: ExistingPact): boolean => files.some((file) => isSameName(file.name, name));
    for (const { name } of obsolete.filter(isReplaced)) rmSync(join(folder, name));
    writeAtomically(files.filter(({ isUnchanged }) => !isUnchanged));
    for (const { name } of obsolete.filter((file) => !isReplaced(file))) rmSync(join(folder, name));
  };
  const changes = [
    ...files.map(({ path, content, old, isUnchanged, interactions }): FolderChange => ({
      path,
      change: isUnchanged ? 'unchanged' : 'written',
      interactions: interactions.length,
      lost: old === undefined || isUnchanged ? [] : lostInteractions(old.content, content),
    })),
    ...stale.map((file): FolderChange => ({
      path: join(folder, file.name),
      change: obsolete.includes(file) ? 'removed' : 'kept',
      lost: obsolete.includes(file) ? lostInteractions(file.content, undefined) : [],
    })),
  ];
  return { changes, apply };
}

function contentOf(pact: RecordedPact, { all, isWhole, part }: Writing): JsonObject {
  const { consumer, interactions, spec = 4 } = pact;
  const lostSchemas = spec < 4 && countSchemas(interactions.map(({ comments }) => comments)).schemas > 0;
  return withRecordingNote(pactJsonOf(pact, spec), {
    providers: all.filter((other) => other.consumer === consumer).map(({ provider }) => provider),
    whole: isWhole,
    ...(part !== undefined && { part }),
    ...(lostSchemas && { lostSchemas }),
  });
}

function checkReplaceable(path: string, old: ExistingPact, { startedAt, part }: Writing): void {
  const { origin, modifiedAt } = old;
  const owner = recordingNoteOf(old.content)?.part;
  if (part !== undefined && owner !== undefined && owner !== part) {
    throw codedError(
      'would-lose-interactions',
      `${path} was recorded in ${owner}, and its interactions would be lost. ` +
        'Give each package a folder of its own, and publish them together. Or delete the file, if its tests have moved here.',
    );
  }
  if (origin === 'imported') {
    throw codedError(
      'would-lose-interactions',
      `${path} was written by \`handfast import\`, and its interactions would be lost. ` +
        'Move it to a folder of its own, import there, and publish both folders: their interactions are joined. ' +
        'Or delete it, if tests have taken its place.',
    );
  }
  if (origin === 'foreign' && modifiedAt >= startedAt) {
    throw codedError(
      'foreign-pact',
      `Another tool wrote ${path} during this run, and its interactions would be lost. ` +
        'Give that tool a folder of its own, and publish both folders: their interactions are joined.',
    );
  }
}

function isSameName(a: string, b: string): boolean {
  return a.normalize().toLowerCase() === b.normalize().toLowerCase();
}

/** `a-b` with `c`, and `a` with `b-c`, would share a file. So would `Web` and `web` on most laptops. */
function checkNames(files: readonly { name: string; consumer?: string; provider?: string }[]): void {
  for (const file of files) {
    const other = files.find(
      ({ name, consumer, provider }) =>
        isSameName(name, file.name) && (consumer !== file.consumer || provider !== file.provider),
    );
    if (other === undefined) continue;
    throw codedError(
      'file-name-clash',
      `The pacts of ${file.consumer} with ${file.provider} and of ${other.consumer} with ${other.provider} ` +
        `would share the file ${file.name}. Rename an application, or record into separate folders.`,
    );
  }
}

/** The little that is needed of a file that may hold anything. */
interface LoosePact {
  consumer?: { name?: string };
  provider?: { name?: string };
}

function existingPacts(folder: string): ExistingPact[] {
  if (!isFolder(folder)) return [];
  return readdirSync(folder)
    .filter((name) => name.endsWith('.json'))
    .flatMap((name) => {
      const path = join(folder, name);
      try {
        const text = readTextFile(path);
        const content = parseJson(text, path);
        const { consumer, provider } = content as LoosePact;
        const origin = originOf(content);
        const modifiedAt = statSync(path).mtimeMs;
        return [{ name, text, consumer: consumer?.name, provider: provider?.name, content, origin, modifiedAt }];
      } catch {
        // What is no pact, such as a file with merge markers, is overwritten if it is in the way and otherwise left alone.
        return [];
      }
    });
}

function isFolder(path: string): boolean {
  try {
    return statSync(path).isDirectory();
  } catch {
    return false;
  }
}
