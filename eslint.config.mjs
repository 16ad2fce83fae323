import js from '@eslint/js';
import { defineConfig, globalIgnores } from 'eslint/config';
import globals from 'globals';
import tseslint from 'typescript-eslint';

/** From the top down. A folder may import from its own layer and from those below it. */
const layers = {
  doors: ['cli', 'jest', 'nock', 'server'],
  jobs: ['init', 'record', 'verify', 'stub', 'import', 'usage', 'openapi', 'broker'],
  adapters: ['engine', 'store', 'report', 'files'],
  core: ['pact', 'schema', 'catalogue', 'gate'],
};

function bansFor(folder, layer) {
  const names = Object.keys(layers);
  const above = names.slice(0, names.indexOf(layer)).flatMap((name) => layers[name]);
  const bans = [{ regex: '^handfast($|/)|^(\\.\\./)+index$', message: 'Import the module itself, not the package.' }];
  const ban = (regex, message) => bans.push({ regex, message });

  if (above.length > 0) ban(`^(\\.\\./)+(${above.join('|')})($|/)`, 'Imports point down the layers.');
  if (folder !== 'engine') ban('^@pact-foundation/', 'Only engine/ talks to the Pact engine.');
  if (folder !== 'store') ban('^(kysely|libsql|pg)($|/)', 'Only store/ holds SQL.');
  if (folder === 'record') ban('^(\\.\\./)+(broker|store)($|/)', 'A consumer test loads no broker code.');
  if (layer === 'core') {
    const impure = 'fs|net|tls|dns|dgram|http|https|http2|os|process|child_process|worker_threads|timers|perf_hooks';
    ban(`^(node:)?(${impure})($|/)|/real-process$`, 'The core is pure: no files, sockets, clock or environment.');
  }
  return bans;
}

const clock = [
  'NewExpression[callee.name="Date"][arguments.length=0]',
  'MemberExpression[object.name="Date"][property.name="now"]',
];

function layerRules(folder, layer) {
  const bans = bansFor(folder, layer);
  const lazyImports = bans.map(({ regex, message }) => ({
    selector: `ImportExpression[source.value=/${regex.replaceAll('/', '\\x2F')}/]`,
    message,
  }));
  const isCore = layer === 'core';
  return {
    files: [`src/${folder}/**/*.ts`],
    rules: {
      'no-restricted-imports': ['error', { patterns: bans }],
      'no-restricted-syntax': [
        'error',
        ...lazyImports,
        ...(isCore ? clock.map((selector) => ({ selector, message: 'The core has no clock.' })) : []),
      ],
      'no-restricted-globals': isCore
        ? ['error', 'process', 'console', 'fetch', 'performance', 'setTimeout', 'setInterval', 'setImmediate']
        : 'off',
    },
  };
}

// The rules that need types are in .oxlintrc.json, because Oxlint runs them in a fraction of the time.
export default defineConfig(
  globalIgnores(['dist', 'coverage']),
  js.configs.recommended,
  {
    files: ['**/*.{js,cjs}'],
    languageOptions: { sourceType: 'commonjs' },
  },
  { files: ['**/*.{js,cjs,mjs}'], languageOptions: { globals: globals.node } },
  {
    files: ['**/*.ts'],
    extends: [tseslint.configs.recommended],
    rules: { '@typescript-eslint/no-unused-vars': ['error', { argsIgnorePattern: '^_', ignoreRestSiblings: true }] },
  },
  {
    files: ['{src,consumer,provider,states,scripts}/**/*.ts'],
    ignores: ['**/*.test.ts'],
    rules: { '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }] },
  },
  {
    files: ['{test,provider}/**/*.ts'],
    rules: {
      'no-restricted-properties': [
        'error',
        { object: 'jest', property: 'mock', message: 'esbuild does not hoist it above the imports. Use jest.doMock.' },
      ],
    },
  },
  Object.entries(layers).flatMap(([layer, folders]) => folders.map((folder) => layerRules(folder, layer))),
  {
    files: ['{consumer,provider,states}/**/*.ts'],
    rules: {
      'no-restricted-imports': [
        'error',
        {
          patterns: [
            { regex: '^(\\.\\./)+(src|dist)($|/)', message: "The example imports from 'handfast', as users do." },
          ],
        },
      ],
    },
  },
);
