import { readdirSync } from 'node:fs';
import { join, sep } from 'node:path';
import type { Mismatch } from '../../../src/core/match/mismatch';
import { readTextFile } from '../../../src/support/files/read-files';
import { parseJson, stringifyJson, type JsonObject } from '../../../src/support/json';
import { objectAt } from '../verifier/example-message';

export interface SpecificationCase {
  /** Such as `v3/request/body/matches`. */
  name: string;
  /** What the case is about: `body`, `headers`, `method`, `path`, `query` or `status`. */
  part: string;
  expected: JsonObject;
  actual: JsonObject;
  match: boolean;
}

export interface Judgement {
  /** `refused`: Handfast would not judge it. */
  verdict: 'match' | 'mismatch' | 'refused';
  mismatches: Mismatch[];
  reason?: string;
}

/** Gives a judgement for each case, in their order. */
export type Judge = (cases: SpecificationCase[], version: string) => Judgement[] | Promise<Judgement[]>;

export function readCases(dataFolder: string, prefix: string): SpecificationCase[] {
  const folder = join(dataFolder, 'spec-cases', prefix);
  const files = readdirSync(folder, { recursive: true, encoding: 'utf8' }).filter((file) => file.endsWith('.json'));
  if (files.length === 0) throw new Error(`${folder} holds no cases.`);
  return files.sort().map((file) => {
    const json = parseJson(readTextFile(join(folder, file)), file) as JsonObject;
    if (typeof json.match !== 'boolean') throw new Error(`${join(folder, file)} gives no verdict.`);
    return {
      name: `${prefix}/${file.replaceAll(sep, '/').replace(/\.json$/, '')}`,
      part: file.split(sep)[0] ?? '',
      expected: objectAt(json, 'expected'),
      actual: objectAt(json, 'actual'),
      match: json.match,
    };
  });
}

export function pactText(version: string, lists: JsonObject): string {
  return stringifyJson({
    consumer: { name: 'specification' },
    provider: { name: 'cases' },
    metadata: { pactSpecification: { version } },
    ...lists,
  });
}
