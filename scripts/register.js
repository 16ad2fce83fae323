// `node -r ./scripts/register.js SCRIPT.ts`. With no cache, as in CI, jiti takes many times as long to compile src/.
const { readFileSync } = require('node:fs');
const { transformSync } = require('esbuild');

const options = { loader: 'ts', format: 'cjs', target: 'node20', supported: { 'dynamic-import': false } };

require.extensions['.ts'] = (module, file) =>
  module._compile(transformSync(readFileSync(file, 'utf8'), { ...options, banner: "'use strict';" }).code, file);
