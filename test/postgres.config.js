const { limits, onBuild } = require('./projects');

/** @type {import('jest').Config} */
module.exports = {
  ...onBuild,
  ...limits,
  // All that touches the broker's database runs again, with PostgreSQL in place of SQLite.
  testMatch: ['<rootDir>/test/{broker,gate,pages,server,store}/**/*.test.ts'],
  globalSetup: '<rootDir>/test/support/start-postgres.js',
  globalTeardown: '<rootDir>/test/support/end-postgres.js',
};
