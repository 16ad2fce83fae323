// What Jest's projects for the toolkit have in common. The example's tests have settings of their own, as a user's do.
const { join } = require('node:path');

const common = {
  rootDir: join(__dirname, '..'),
  roots: ['<rootDir>/test'],
  transform: { '\\.ts$': 'ts-jest' },
  globalSetup: '<rootDir>/test/support/environment.js',
};

/** Needs no build: the package's own name leads to src/. */
exports.onSource = {
  ...common,
  moduleNameMapper: { '^handfast$': '<rootDir>/src', '^handfast/(.+)$': '<rootDir>/src/integrations/$1' },
};

/** For tests that start Handfast's own processes. An import from src/ leads to dist/, so that there is one copy. */
exports.onBuild = {
  ...common,
  moduleNameMapper: { '^(?:\\.\\./)+src(/.*)?$': '<rootDir>/dist$1' },
};

exports.limits = {
  testTimeout: 60_000 * Number(process.env.PROPERTY_SCALE ?? 1),
  // On a busy machine, a worker that holds nothing open still needs more than the usual half second to exit.
  workerGracefulExitTimeout: 5000,
  // Many tests wait on child processes, so no core need be kept free.
  maxWorkers: '100%',
};
