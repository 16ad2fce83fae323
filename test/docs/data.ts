import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'yaml';
import { importContracts } from '../../src/record/plain-contracts/import-contracts';
import { scratchFolder } from '../support/recording';
import type { Block } from './pages';
import { checkShell } from './shell';

/** Throws unless the JSON or YAML parses, imports if it is a plain contract, and has sound commands. */
export async function checkData({ language, code }: Block): Promise<void> {
  const value: unknown = language === 'json' ? JSON.parse(code) : parse(code);
  if (/\binteraction"?:/.test(code)) {
    const pactDir = scratchFolder();
    const file = join(pactDir, `contract.${language}`);
    writeFileSync(file, code);
    importContracts([file], { consumer: 'web', provider: 'shop', pactDir });
  }
  for (const text of textsIn(value)) if (/\bhandfast /.test(text)) await checkShell(text);
}

function textsIn(value: unknown): string[] {
  return typeof value === 'string' ? [value] : Object.values(value ?? {}).flatMap(textsIn);
}
