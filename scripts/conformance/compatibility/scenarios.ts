import { AstBuilder, compile, GherkinClassicTokenMatcher, Parser } from '@cucumber/gherkin';
import { IdGenerator } from '@cucumber/messages';
import { readdirSync } from 'node:fs';
import { join, sep } from 'node:path';
import { readTextFile } from '../../../src/support/files/read-files';

/** A table's cells by the headings of their columns. */
export type Row = Record<string, string>;

export interface Step {
  text: string;
  cells: string[][];
  /** The rows below the first, without their empty cells. */
  rows: Row[];
}

export interface Scenario {
  /** Such as `V3/generators: Supports a date generator`. */
  name: string;
  /** The Pact specification that it is about, from 1 to 4. */
  version: number;
  /** Those of the background come first. */
  steps: Step[];
}

export function readScenarios(folder: string): Scenario[] {
  const files = readdirSync(folder, { recursive: true, encoding: 'utf8' }).filter((file) => file.endsWith('.feature'));
  if (files.length === 0) throw new Error(`${folder} holds no features.`);
  const newId = IdGenerator.incrementing();
  const parser = new Parser(new AstBuilder(newId), new GherkinClassicTokenMatcher());
  return files.sort().flatMap((file) => {
    const feature = file.replaceAll(sep, '/').replace(/\.feature$/, '');
    return compile(parser.parse(readTextFile(join(folder, file))), file, newId).map(({ name, steps }) => ({
      name: `${feature}: ${name}`,
      version: Number(/^V(\d)/.exec(feature)?.[1]),
      steps: steps.map(({ text, argument }) => {
        const cells = argument?.dataTable?.rows.map((row) => row.cells.map(({ value }) => value)) ?? [];
        return { text, cells, rows: rowsOf(cells) };
      }),
    }));
  });
}

function rowsOf([headings = [], ...rows]: string[][]): Row[] {
  return rows.map((row) =>
    Object.fromEntries(headings.flatMap((heading, index) => (row[index] ? [[heading, row[index]]] : []))),
  );
}
