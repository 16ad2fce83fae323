import { joinPacts } from '../../../broker/pacts/join-pacts';
import { readPactDocument, type PactDocument } from '../../../broker/pacts/pact-document';
import { recordingNoteOf } from '../../../core/pact/metadata';
import { codedError } from '../../../support/errors';
import { readPactFiles, type PactText } from '../../../support/files/read-files';

export interface ReadingOptions {
  tag?: string[];
  validate?: boolean;
  strict?: boolean;
  allowMissingParts?: boolean;
}

export async function readForPublishing(
  paths: string[],
  options: ReadingOptions,
): Promise<ReturnType<typeof joinPacts>> {
  const swallowed = options.tag?.slice(1).find(holdsPacts);
  if (swallowed !== undefined) {
    throw codedError('ambiguous-flags', `${swallowed} holds pacts, but was read as a tag. Put paths before --tag.`);
  }
  const files = readPactFiles(paths);
  if (options.validate || options.strict) await validate(files, options);
  const documents = files.map(readPactDocument);
  return joinPacts(documents, await findWithAllParts(documents, options));
}

/** The consumers for which each package of a monorepo that has contract tests has given its pacts. */
async function findWithAllParts(pacts: PactDocument[], { allowMissingParts }: ReadingOptions): Promise<Set<string>> {
  const parts = pacts.flatMap(({ source: file, consumer, json }) => {
    const part = recordingNoteOf(json)?.part;
    return part === undefined ? [] : [{ file, consumer, part }];
  });
  if (parts.length === 0) return new Set();
  const missing = [...((await import('../../../record/suite/missing-parts')).findMissingParts(parts) ?? [])];
  const [consumer, packages] = missing.find(([, lacking]) => lacking.length > 0) ?? [];
  if (packages !== undefined && !allowMissingParts) {
    throw codedError(
      'missing-part',
      `${consumer} also has contract tests in ${packages.join(', ')}, and none of these pacts is from there. Nothing was published.\n` +
        "Record in each package, list its pact folder among the task's cached outputs, and publish all the folders in one command.",
    );
  }
  return new Set(missing.flatMap(([name, lacking]) => (lacking.length === 0 ? [name] : [])));
}

async function validate(files: PactText[], { strict }: ReadingOptions): Promise<void> {
  const { readPact } = await import('../../../core/pact/read');
  for (const { source, text } of files) {
    const { interactions } = readPact(text, source);
    if (strict && interactions.length === 0) throw codedError('no-interactions', `${source} has no interactions.`);
  }
}

/** `--tag` takes every word after it, and a pact that is silently left out would never block a release. */
function holdsPacts(word: string): boolean {
  try {
    return readPactFiles([word]).map(readPactDocument).length > 0;
  } catch {
    return false;
  }
}
