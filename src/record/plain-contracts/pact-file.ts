import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { IMPORT_MARK, originOf } from '../../core/pact/metadata';
import type { Interaction, Pact } from '../../core/pact/model';
import { readPact } from '../../core/pact/read';
import type { Specification } from '../../core/pact/write';
import { layOut } from '../../core/pact/write';
import { codedError, HandfastError } from '../../support/errors';
import { readTextFile } from '../../support/files/read-files';
import { writeAtomically } from '../../support/files/write-atomically';
import { canonicalJson, parseJson, type JsonObject } from '../../support/json';
import { pactJsonOf, toModel, type RecordedPact } from '../output/assemble';
import { fileNameOf } from '../output/options';
import type { FolderChange } from '../output/outcome';

const MAX_NAMED = 10;

export function identityOf({ description, states }: Pick<Interaction, 'description' | 'states'>): string {
  return canonicalJson([description, states.map(({ name, params }) => [name, params])]);
}

/** Writes one pact and touches no other. Unless `replace` is set, it refuses to lose what the file holds. */
export function writeImportedPact(
  pact: RecordedPact,
  { pactDir, spec, replace }: { pactDir: string; spec: Specification; replace: boolean },
): FolderChange {
  const path = join(pactDir, fileNameOf(pact));
  const text = importedText(pact, spec);
  const interactions = pact.interactions.length;

  const oldText = existsSync(path) ? readTextFile(path) : undefined;
  if (oldText === text) return { path, change: 'unchanged', interactions, lost: [] };
  const lost = oldText === undefined ? [] : checkLosses(pact, path, readOld(oldText, path), replace);
  writeAtomically([{ path, text }]);
  return { path, change: 'written', interactions, lost: lost.map((name) => `"${name}"`) };
}

export function importedText(pact: RecordedPact, spec: Specification): string {
  const content = pactJsonOf(pact, spec);
  const { handfast = null, ...metadata } = content.metadata as JsonObject;
  const marked = { ...content, metadata: { ...metadata, [IMPORT_MARK]: handfast } };
  return `${layOut(marked)}\n`;
}

type OldPact = Pact & { wasImported: boolean };

function readOld(text: string, path: string): OldPact | undefined {
  try {
    return { ...readPact(text, path), wasImported: originOf(parseJson(text, path)) === 'imported' };
  } catch (error) {
    if (error instanceof HandfastError) return undefined;
    throw error;
  }
}

/** Gives the interactions that the file loses, in words. */
function checkLosses(pact: RecordedPact, path: string, old: OldPact | undefined, replace: boolean): string[] {
  if (old && (old.consumer !== pact.consumer || old.provider !== pact.provider)) {
    const message = `${path} is the pact of ${old.consumer} with ${old.provider}. Import into another --pact-dir.`;
    throw codedError('file-name-clash', message);
  }
  const kept = new Set(pact.interactions.map(toModel).map(identityOf));
  const lost = (old?.interactions ?? [])
    .filter((interaction) => !kept.has(identityOf(interaction)))
    .map(({ description, states }) => [description, ...states.map(({ name }) => name)].join(', given '));
  if (replace || (old?.wasImported && lost.length === 0)) return lost;

  const lines = old?.wasImported
    ? [
        `${path} has interactions that this import lacks:`,
        ...lost.slice(0, MAX_NAMED).map((name) => `  ${name}`),
        ...(lost.length > MAX_NAMED ? [`  and ${lost.length - MAX_NAMED} more`] : []),
        'Import all of the files in one command, or add --replace if these are meant to go.',
      ]
    : [
        `${path} ${old ? 'was recorded by tests or written by another tool' : 'is not a pact that can be read'}, and what it holds would be lost.`,
        'Import into another --pact-dir and publish both folders, which joins their interactions. Or add --replace.',
      ];
  throw codedError('would-lose-interactions', lines.join('\n'));
}
