import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { INTERACTION_LISTS } from '../../src/core/pact/content-identity';
import { parseDocument, readDocument } from '../../src/support/files/read-document';
import { isObject, type Json, type JsonObject } from '../../src/support/json';

const ROOT = join(__dirname, '..', '..');

function listIn(file: string): Json[] {
  return readDocument(join(__dirname, 'seeds', file)).value as Json[];
}

/** The example's pacts, older spellings and any in `corpus`, cut into pacts of one interaction so that inputs are small. */
export function pactSeeds(corpus?: string): Json[] {
  const files = [join(ROOT, 'pacts'), ...(corpus === undefined ? [] : [corpus])].flatMap((folder) =>
    readdirSync(folder)
      .filter((name) => name.endsWith('.json'))
      .sort()
      .map((name) => readDocument(join(folder, name)).value),
  );
  const older = listIn('pacts.yaml');
  const singles = files
    .filter((file) => isObject(file))
    .flatMap((pact) =>
      INTERACTION_LISTS.flatMap((key) => {
        const { interactions, messages, ...rest } = pact;
        const list = pact[key];
        return Array.isArray(list) ? list.slice(0, 40).map((one) => ({ ...rest, [key]: [one] })) : [];
      }),
    );
  // Every other seed is an older one, or the example's many V4 interactions would crowd them out.
  return singles.flatMap((one, index) => [one, older[index % older.length] ?? one]);
}

export function contractSeeds(): Json[] {
  const manual = readFileSync(join(ROOT, 'docs/reference/plain-contracts.md'), 'utf8');
  const [, first = ''] = /^```yaml\n(.*?)^```/ms.exec(manual) ?? [];
  return [parseDocument(first, 'manual.yaml').value, ...listIn('contracts.yaml').map((one) => [one])];
}

export function contractText(): string {
  return readFileSync(join(__dirname, 'seeds', 'contracts.yaml'), 'utf8');
}

/** The example's OpenAPI document, one path at a time. */
export function documentSeeds(): Json[] {
  const document = readDocument(join(ROOT, 'provider', 'openapi.yaml')).value as JsonObject;
  return Object.entries(document.paths as JsonObject).map(([path, item]) => ({ ...document, paths: { [path]: item } }));
}

export function examplePact(): string {
  return readFileSync(join(ROOT, 'pacts', 'storefront-shop.json'), 'utf8');
}
