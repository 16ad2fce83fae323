import { defineConfig } from 'eslint/config';
import tseslint from 'typescript-eslint';

/** From the top down. A folder may import from its own layer and from those below it. */
const layers = {
  doors: ['cli', 'jest', 'nock', 'server'],
  jobs: ['record', 'verify', 'stub', 'import', 'usage', 'openapi', 'broker'],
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

// Only the layers are checked here. All other rules are in .oxlintrc.json, and so are those that comments turn off.
export default defineConfig(
  { files: ['src/**/*.ts'], extends: [tseslint.configs.base], linterOptions: { reportUnusedDisableDirectives: 'off' } },
  Object.entries(layers).flatMap(([layer, folders]) => folders.map((folder) => layerRules(folder, layer))),
);
