import js from '@eslint/js';
import { defineConfig, globalIgnores } from 'eslint/config';
import globals from 'globals';
import tseslint from 'typescript-eslint';

/** From the top down. A folder may import from its own layer and from those below it. */
const LAYERS = [
  ['cli', 'integrations'],
  ['init', 'migrate', 'record', 'stub', 'verify', 'broker'],
  ['analysis'],
  ['core'],
  ['support'],
];

const IMPURE = 'fs|net|tls|dns|dgram|http|https|http2|os|process|child_process|worker_threads|timers|perf_hooks';

function bansFor(folder) {
  const [top] = folder.split('/');
  const above = LAYERS.slice(
    0,
    LAYERS.findIndex((layer) => layer.includes(top)),
  ).flat();
  const bans = [];
  const ban = (regex, message) => bans.push({ regex, message });

  ban('^handfast($|/)', 'Import the module itself, not the package.');
  if (above.length > 0) ban(`^(\\.\\./)+(${above.join('|')})($|/)`, 'Imports point down the layers.');
  ban('^@pact-foundation/', "Pact's own tools are oracles in the tests, and no part of the product.");
  if (!/(database|queries)$/.test(folder)) ban('^(kysely|libsql|pg)($|/)', 'Only queries hold SQL.');
  if (top === 'record') ban('^(\\.\\./)+broker($|/)', 'A consumer test loads no broker code.');
  if (top === 'core') {
    ban(
      `^(node:)?(${IMPURE})($|/)|/support/(files/|real-process$|version$)`,
      'The core is pure: no files, sockets, clock or environment.',
    );
  }
  return bans;
}

const CLOCK = [
  'NewExpression[callee.name="Date"][arguments.length=0]',
  'MemberExpression[object.name="Date"][property.name="now"]',
].map((selector) => ({ selector, message: 'The core has no clock.' }));

const UNLISTED_CODE = {
  selector: 'NewExpression[callee.name="HandfastError"]',
  message: 'Use codedError, which takes only the codes in support/error-codes.ts.',
};

function layerRules(folder) {
  const bans = bansFor(folder);
  const lazyImports = bans.map(({ regex, message }) => ({
    selector: `ImportExpression[source.value=/${regex.replaceAll('/', '\\x2F')}/]`,
    message,
  }));
  const isCore = folder === 'core';
  return {
    files: [`src/${folder}/**/*.ts`],
    ignores: ['src/support/errors.ts'],
    rules: {
      'no-restricted-imports': ['error', { patterns: bans }],
      'no-restricted-syntax': ['error', UNLISTED_CODE, ...lazyImports, ...(isCore ? CLOCK : [])],
      'no-restricted-globals': isCore
        ? ['error', 'process', 'console', 'fetch', 'performance', 'setTimeout', 'setInterval', 'setImmediate']
        : 'off',
    },
  };
}

export default defineConfig(
  globalIgnores(['dist', 'coverage', '.stack']),
  js.configs.recommended,
  {
    files: ['**/*.{js,cjs}'],
    languageOptions: { sourceType: 'commonjs' },
  },
  { files: ['**/*.{js,cjs,mjs}'], languageOptions: { globals: globals.node } },
  { files: ['**/*.test.js'], languageOptions: { globals: globals.jest } },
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
    files: ['{src,consumer,provider,states,scripts}/**/*.ts'],
    extends: [tseslint.configs.recommendedTypeCheckedOnly],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      '@typescript-eslint/switch-exhaustiveness-check': ['error', { considerDefaultExhaustiveForUnions: true }],
    },
  },
  [...LAYERS.flat(), 'broker/database', 'broker/*/queries'].map(layerRules),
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
