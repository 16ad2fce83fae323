const { limits, onBuild, onSource } = require('./test/projects');

/** @type {import('jest').Config} */
module.exports = {
  ...limits,
  projects: [
    {
      ...onSource,
      displayName: 'unit',
      testMatch: ['**/*.test.ts'],
      testPathIgnorePatterns: ['/test/(browser|oracle)/', '\\.(e2e|postgres)\\.test\\.ts$'],
    },
    { ...onBuild, displayName: 'e2e', testMatch: ['**/*.e2e.test.ts'] },
  ],
};
