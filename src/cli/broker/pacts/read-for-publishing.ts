import { joinPacts } from '../../../broker/pacts/join-pacts';
import { codedError } from '../../../support/errors';
import { readPactFiles, type PactText } from '../../../support/files/read-files';

export interface ReadingOptions {
  tag?: string[];
  validate?: boolean;
  strict?: boolean;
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
  return joinPacts(files);
}

async function validate(files: PactText[], { strict }: ReadingOptions): Promise<void> {
  const { readPact } = await import('../../../core/pact/read');
  for (const { source, text } of files) {
    const { interactions } = readPact(text, source);
    if (strict && interactions.length === 0) throw codedError('no-interactions', `${source} has no interactions.`);
  }
}

/** `--tag` takes every word after it, and a pact that is silently left out would never hold a release back. */
function holdsPacts(word: string): boolean {
  try {
    return joinPacts(readPactFiles([word])).length > 0;
  } catch {
    return false;
  }
}
