import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { InteractionResult } from 'handfast';
import { folderWith } from '../verify/support';

export const json = (content: unknown) => ({ content, contentType: 'application/json', encoded: false });

export const event = (description: string, fields: object = {}) => ({
  type: 'Asynchronous/Messages',
  description,
  contents: json({ id: 1 }),
  ...fields,
});

export function v3File(messages: object[]): string {
  const file = join(folderWith(), 'pact.json');
  const metadata = { pactSpecification: { version: '3.0.0' } };
  writeFileSync(file, JSON.stringify({ consumer: { name: 'old' }, provider: { name: 'shop' }, messages, metadata }));
  return file;
}

/** `passed`, the error's code, or the places of the mismatches. */
export const outcomeOf = ({ status, error, mismatches }: InteractionResult): string =>
  error?.code ?? (mismatches.map(({ path }) => path).join(' ') || status);
