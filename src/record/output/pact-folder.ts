import { readdirSync, rmSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { originOf, type PactOrigin } from '../../core/pact/origin';
import { writeInteraction, writePact, type Specification } from '../../core/pact/write';
import { codedError } from '../../support/errors';
import { readTextFile } from '../../support/files/read-files';
import { writeAtomically } from '../../support/files/write-atomically';
import { parseJson, stringifyJson } from '../../support/json';
import type { RecordedPact } from './assemble';
import type { FolderChange } from './outcome';

const MAX_FILE_NAME_BYTES = 255;

/** Whatever the names hold, the result is one visible file name, valid on every system. */
export function fileNameOf({ consumer, provider }: { consumer: string; provider: string }): string {
  const escape = (character: string): string => `%${character.charCodeAt(0).toString(16).toUpperCase()}`;
  const name = `${consumer}-${provider}.json`.replace(/^\.|[/\\:*?"<>|%]/g, escape);
  if (Buffer.byteLength(name) <= MAX_FILE_NAME_BYTES) return name;
  throw codedError('invalid-contract', `The names ${consumer} and ${provider} are too long for a file name.`);
}

interface ExistingPact {
  name: string;
  text: string;
  consumer?: string;
  provider?: string;
  descriptions: string[];
  origin: PactOrigin;
  modifiedAt: number;
}

/** Makes the folder hold these pacts, and no earlier pact that Handfast wrote for the same consumers. */
export function updatePactFolder(
  folder: string,
  pacts: readonly RecordedPact[],
  { spec, startedAt }: { spec: Specification; startedAt: number },
): FolderChange[] {
  const existing = existingPacts(folder);
  const files = pacts.map((pact) => {
    const name = fileNameOf(pact);
    const content = writePact(
      pact,
      pact.interactions.map((one) => writeInteraction(one, spec)),
      spec,
    );
    const text = `${stringifyJson(content, { sortKeys: true, indent: '  ' })}\n`;
    return { ...pact, name, path: join(folder, name), text, old: existing.find((file) => file.name === name) };
  });
  const stale = existing.filter(
    ({ name, origin }) => origin === 'recorded' && !files.some((file) => file.name === name),
  );
  const obsolete = stale.filter(({ consumer }) => pacts.some((pact) => pact.consumer === consumer));
  checkNames([...files, ...existing.filter((file) => file.consumer !== undefined && !obsolete.includes(file))]);
  for (const { path, old } of files) if (old) checkReplaceable(path, old, startedAt);

  // On a disk that ignores case, an obsolete file may be the very one that is written next.
  const isReplaced = ({ name }: ExistingPact): boolean => files.some((file) => isSameName(file.name, name));
  for (const { name } of obsolete.filter(isReplaced)) rmSync(join(folder, name));
  writeAtomically(files.filter(({ text, old }) => text !== old?.text));
  for (const { name } of obsolete.filter((file) => !isReplaced(file))) rmSync(join(folder, name));

  return [
    ...files.map(({ path, text, old, interactions }): FolderChange => {
      const descriptions = new Set(interactions.map(({ description }) => description));
      const dropped = old?.descriptions.filter((description) => !descriptions.has(description));
      return { path, change: text === old?.text ? 'unchanged' : 'written', interactions: interactions.length, dropped };
    }),
    ...stale.map((file): FolderChange => ({
      path: join(folder, file.name),
      change: obsolete.includes(file) ? 'removed' : 'kept',
    })),
  ];
}

function checkReplaceable(path: string, { origin, modifiedAt }: ExistingPact, startedAt: number): void {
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
  interactions?: { description?: string }[];
  messages?: { description?: string }[];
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
        const { consumer, provider, interactions = [], messages = [] } = content as LoosePact;
        const origin = originOf(content);
        const descriptions = [...interactions, ...messages].map(({ description }) => String(description));
        const modifiedAt = statSync(path).mtimeMs;
        return [{ name, text, consumer: consumer?.name, provider: provider?.name, descriptions, origin, modifiedAt }];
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
