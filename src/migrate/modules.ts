/** Which of Handfast's modules takes the place of which of pact-js's. */
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { cached } from '../support/cache';
import { nameOf, parseProgram } from '../support/syntax-tree';

export const PACT_JS = '@pact-foundation/pact';
export const JEST_PACT = 'jest-pact';

/** Any of Pact's packages, also those that Handfast does not replace. */
export const PACT_PACKAGES = /^(@pact-foundation\/[\w-]+|(jest|mocha|nestjs)-pact)($|\/)/;

export interface Replacement {
  module: string;
  /** Whether `Pact`, `Matchers` and `PactOptions` mean V2 there. */
  meansV2: boolean | 'before 16';
}

const DEEP: [RegExp, string][] = [
  [/^dsl\/matchers$/, 'handfast/pact/matchers-v2'],
  [/^v3\/matchers$/, 'handfast/pact/matchers-v3'],
  [/^(dsl|common|v3|v4|xml|httpPact|message(Consumer|Provider)Pact)($|\/)/, 'handfast/pact'],
];

export function replacementOf(specifier: string): Replacement | undefined {
  const [, name, rest = ''] = /^(@pact-foundation\/pact|jest-pact)(?:\/(.*))?$/.exec(specifier) ?? [];
  const path = rest
    .replace(/\.(js|ts|d\.ts)$|\/$/, '')
    .replace(/^(dist\/)?(src\/?)?|^dist$/, '')
    .replace(/(^|\/)index$/, '');
  if (name === JEST_PACT)
    return { module: path === 'v3' ? 'handfast/jest-pact/v3' : 'handfast/jest-pact', meansV2: false };
  if (name === undefined) return undefined;
  if (path === '' || path === 'pact') return { module: 'handfast/pact', meansV2: 'before 16' };
  const module = DEEP.find(([pattern]) => pattern.test(path))?.[1];
  return module === undefined ? undefined : { module, meansV2: /^(httpPact|dsl\/options)/.test(path) };
}

export const V2_NAMES = new Map([
  ['Pact', 'PactV2'],
  ['Matchers', 'MatchersV2'],
  ['PactOptions', 'PactV2Options'],
]);

/** For code that takes the module whole, and so cannot be given other names. */
export const WITH_V2_NAMES = 'handfast/pact/v15';

/** Read from the module's declarations, because types are imported too. */
export const exportsOf = cached((module): Set<string> => {
  const base = join(__dirname, '../integrations', module.replace('handfast/', ''));
  const file = ['.d.ts', '/index.d.ts', '.ts', '/index.ts'].map((end) => base + end).find(existsSync) ?? base;
  const names = (parseProgram(file, readFileSync(file, 'utf8'))?.body ?? []).flatMap((node) => {
    if (node.type !== 'ExportNamedDeclaration') return [];
    const { declaration, specifiers } = node;
    const declared = declaration?.type === 'VariableDeclaration' ? declaration.declarations : [declaration];
    return [
      ...declared.map((one) => (one && 'id' in one ? one.id : undefined)),
      ...specifiers.map(({ exported }) => exported),
    ];
  });
  return new Set(names.flatMap((node) => nameOf(node) ?? []));
});
