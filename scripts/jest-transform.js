const { transformSync } = require('esbuild');

/** Compiles TypeScript for Jest at a fraction of ts-jest's cost. The options are in jest.config.js, which keys the cache. */
exports.process = (source, file, { transformerConfig }) =>
  transformSync(source, { ...transformerConfig, sourcefile: file });
