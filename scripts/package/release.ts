import assert from 'node:assert/strict';
import { readdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import type { Folder } from './folder';
import { withShop } from './shop';

export const words = (line: string): string[] => line.split(' ');

/** Runs a command that is to write the project's pacts, from none. */
export async function recordPacts(project: Folder, command: string[]): Promise<void> {
  const pacts = join(project.path, 'pacts');
  rmSync(pacts, { recursive: true, force: true });
  await project.run(command);
  assert.equal(readdirSync(pacts).sort().join(' '), 'fulfilment-shop.json storefront-shop.json');
}

/** Publishes, verifies and gates on a new broker. Gives the gate's yes. */
export async function release(project: Folder, states: string): Promise<string> {
  const handfast = (line: string, exitCode?: number): Promise<string> =>
    project.run(words(`handfast ${line}`), exitCode);
  const gate = 'can-i-deploy --app storefront --version 1 --app shop --version 7';

  rmSync(join(project.path, '.handfast'), { recursive: true, force: true });
  await handfast('publish pacts --consumer-app-version 1 --branch main');
  await handfast(gate, 1);
  await withShop((url) =>
    handfast(
      `verify --provider shop --provider-base-url ${url} --states ${states} ` +
        '--provider-app-version 7 --publish-verification-results',
    ),
  );
  return handfast(gate);
}
