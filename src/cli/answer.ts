import { Option } from 'commander';
import { tableLines } from '../support/table';
import { print } from './output';

export interface OutputOptions {
  output: string;
}

/** The first format is the default. Every command takes `text` and `json`, and the others are the official CLI's. */
export function outputOption(formats = ['text', 'json', 'pretty']): Option {
  const choices = [...new Set([...formats, 'text', 'json'])];
  return new Option('-o, --output <format>', 'how to print the answer').choices(choices).default(formats[0]);
}

/** Prints the data for `--output json` and `pretty`, and the lines otherwise. */
export function printAnswer({ output }: OutputOptions, data: object, lines: string[]): void {
  const isJson = output === 'json' || output === 'pretty';
  print(isJson ? JSON.stringify(data, null, 2).split('\n') : lines);
}

/** One thing's fields, a line each, without those that are empty. */
export function fieldLines(fields: Record<string, string | string[] | undefined>): string[] {
  const rows = Object.entries(fields).map(([label, value = '']) => [`${label}:`, [value].flat().join(', ')]);
  return tableLines(rows.filter(([, value]) => value !== ''));
}
