/** @type {import('jest').Config} */
module.exports = {
  roots: ['<rootDir>/provider', '<rootDir>/test'],
  testMatch: ['**/*.test.ts'],
  transform: { '\\.ts$': 'ts-jest' },
  globalSetup: '<rootDir>/test/support/environment.js',
  testTimeout: 60_000,
  // Most tests wait on child processes, so no core need be kept free.
  maxWorkers: '100%',
};
