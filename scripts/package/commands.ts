import assert from 'node:assert/strict';
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import type { Folder } from './folder';
import { ENTRY_POINTS } from './manifest';
import { release, words } from './release';

/** What a release through the embedded database does not load: the servers, and the OpenAPI check. */
export async function tryOtherCommands(project: Folder): Promise<void> {
  rmSync(join(project.path, 'server'), { recursive: true, force: true });
  await project.serving(words('handfast serve --port 0 --database server/broker.db'), async (url) => {
    await release(project.with({ PACT_BROKER_BASE_URL: url }), 'states.ts');
    const page = await fetch(url, { headers: { Accept: 'text/html' } });
    assert.match(await page.text(), /storefront/);
  });
  await project.serving(words('handfast stub pacts --port 0'), async (url) => {
    const answer = await fetch(`${url}/products?q=mug`);
    assert.deepEqual(await answer.json(), [{ name: 'Mug', currency: 'EUR' }]);
  });
  await project.run(words('handfast check openapi.yaml pacts'));
  assert.match(await project.run(words('handfast usage --provider shop pacts')), /price/);
}

/** `import` must find each name that `require` gives, as the same value. */
export async function compareEntries(project: Folder): Promise<void> {
  const entries = ENTRY_POINTS.map(({ name }) => name);
  const expected = entries.map((entry) => `${entry} is the same\n`).join('');
  assert.equal(await project.run(['node', 'entries.mjs', ...entries]), expected);
}
