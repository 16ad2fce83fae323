import { dirname } from 'node:path';
import { ContractFinder } from './contract-tests';
import { partOf, workspaceOf } from './workspace';

/** A pact file that one package of a monorepo recorded. */
export interface RecordedPart {
  file: string;
  consumer: string;
  part: string;
}

/**
 * For each consumer, the packages that have its contract tests and gave none of these files.
 * Undefined if the monorepo is not at hand, as in a job that has only downloaded the files.
 */
export function findMissingParts(parts: readonly RecordedPart[]): Map<string, string[]> | undefined {
  const workspace = workspaceOf(dirname(parts[0]?.file ?? '.')) ?? workspaceOf('.');
  if (workspace === undefined) return undefined;
  const tests = new ContractFinder(workspace).findTests();
  if (tests.length === 0) return undefined;
  return new Map(
    parts.map(({ consumer }) => {
      const files = new Set(tests.filter(({ consumers }) => consumers.includes(consumer)).map(({ file }) => file));
      const due = new Set([...files].flatMap((file) => partOf(file) ?? []));
      for (const given of parts) if (given.consumer === consumer) due.delete(given.part);
      return [consumer, [...due]];
    }),
  );
}
