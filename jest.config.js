/** @type {import('jest').Config} */
module.exports = {
  roots: ['<rootDir>/provider', '<rootDir>/test'],
  testMatch: ['**/*.test.ts'],
  transform: { '\\.ts$': 'ts-jest' },
  globalSetup: '<rootDir>/test/support/no-tracking.js',
  testTimeout: 60_000,
};
