import { SlowPattern } from '../../core/match/patterns/user-pattern';
import type { HttpInteraction } from '../../core/pact/model';
import { writeInteraction, type Specification } from '../../core/pact/write';
import { codedError, HandfastError } from '../../support/errors';
import { readDocument, type Document } from '../../support/files/read-document';
import { canonicalJson } from '../../support/json';
import { fieldName, type ValuePath } from '../../support/json-path';
import { contract } from '../contract';
import { assemble, type RecordedPact } from '../output/assemble';
import { lostInV3, variantsNotShown } from '../output/coverage';
import { DEFAULT_PACT_DIR } from '../output/options';
import type { RecordingOutcome } from '../output/outcome';
import { compileInteraction } from './compile-interaction';
import { contractFiles } from './contract-files';
import { interactionsIn, PlainContractError } from './format';
import { identityOf, writeImportedPact } from './pact-file';

export interface ImportOptions {
  consumer: string;
  provider: string;
  pactDir?: string;
  spec?: Specification;
  /** Write the pact even if it loses interactions, or was not written by an import. */
  replace?: boolean;
}

/** Turns plain contracts into one pact file. After any error, nothing is written. */
export function importContracts(paths: readonly string[], options: ImportOptions): RecordingOutcome {
  const { consumer, provider, pactDir = DEFAULT_PACT_DIR, spec = 4, replace = false } = options;
  // Holds the names to the same rules as a test's.
  contract({ consumer, provider });
  const pacts = compileContracts(contractFiles(paths).map(readDocument), options);
  const variants = pacts.flatMap(variantsNotShown);
  const lost = spec === 3 ? pacts.flatMap(lostInV3) : [];
  const files = pacts.map((pact) => writeImportedPact(pact, { pactDir, spec, replace }));
  return { result: 'written', files, variants, lostInV3: lost, unchecked: [] };
}

export function compileContracts(
  documents: readonly Document[],
  { consumer, provider }: ImportOptions,
): RecordedPact[] {
  const found = documents.flatMap(compileDocument);
  checkUnique(found);
  return assemble(
    found.map(({ interaction, document }) => ({
      consumer,
      provider,
      interaction: canonicalJson(writeInteraction(interaction, 4)),
      test: document.source,
    })),
  );
}

interface Found {
  interaction: HttpInteraction;
  document: Document;
  location: ValuePath;
}

function compileDocument(document: Document): Found[] {
  return within(document, [], () => interactionsIn(document.value)).map(({ plain, location }) => ({
    interaction: within(document, location, () => compileInteraction(plain)),
    document,
    location,
  }));
}

function checkUnique(found: readonly Found[]): void {
  const seen = new Map<string, Found>();
  for (const one of found) {
    const identity = identityOf(one.interaction);
    const earlier = seen.get(identity);
    seen.set(identity, one);
    if (earlier === undefined) continue;
    const other = `${earlier.document.source}:${earlier.document.lineOf([...earlier.location, 'interaction'])}`;
    const cause = `has the same description and states as the one at ${other}. Give one of them another description`;
    throw invalid(one.document, [...one.location, 'interaction'], cause);
  }
}

function within<T>(document: Document, location: ValuePath, read: () => T): T {
  try {
    return read();
  } catch (error) {
    if (error instanceof SlowPattern) throw invalid(document, location, `cannot be imported: ${error.message}`);
    throw error instanceof PlainContractError
      ? invalid(document, [...location, ...error.location], error.message)
      : error;
  }
}

function invalid(document: Document, location: ValuePath, cause: string): HandfastError {
  const name = fieldName(location) || 'the file';
  const sentence = `${name} ${cause.replace(/\.$/, '')}.`;
  return codedError('invalid-contract', `${document.source}:${document.lineOf(location)}: ${sentence}`);
}
