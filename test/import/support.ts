import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { importContracts, type ImportOptions } from '../../src/record/plain-contracts/import-contracts';
import { scratchFolder } from '../support/recording';

/** A folder of contracts, which is imported as the pact of `web` with `api`. */
export function project(files: Record<string, unknown>) {
  const [folder, pactDir] = [scratchFolder(), scratchFolder()];
  const write = (name: string, content: unknown): void =>
    writeFileSync(join(folder, name), typeof content === 'string' ? content : JSON.stringify(content, null, 1));
  for (const [name, content] of Object.entries(files)) write(name, content);
  const file = join(pactDir, 'web-api.json');
  return {
    folder,
    pactDir,
    file,
    write,
    text: () => readFileSync(file, 'utf8'),
    run: (options: Partial<ImportOptions> = {}, names = ['.']) =>
      importContracts(
        names.map((name) => join(folder, name)),
        { consumer: 'web', provider: 'api', pactDir, ...options },
      ),
  };
}

export function plain(name: string, response: object = {}, request: object = {}) {
  return {
    interaction: name,
    request: { method: 'GET', path: '/', ...request },
    response: { status: 200, ...response },
  };
}
