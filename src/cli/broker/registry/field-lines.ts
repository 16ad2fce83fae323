import { tableLines } from '../../../support/table';

/** One thing's fields, a line each, without those that are empty. */
export function fieldLines(fields: Record<string, string | string[] | undefined>): string[] {
  const rows = Object.entries(fields).map(([label, value = '']) => [`${label}:`, [value].flat().join(', ')]);
  return tableLines(rows.filter(([, value]) => value !== ''));
}
