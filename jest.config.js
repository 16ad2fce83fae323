const esbuildOptions = {
  loader: 'ts',
  format: 'cjs',
  target: 'node20',
  sourcemap: 'both',
  sourcesContent: false,
  supported: { 'dynamic-import': false },
  tsconfigRaw: { compilerOptions: { alwaysStrict: true } },
};

/** @type {import('jest').Config} */
module.exports = {
  roots: ['<rootDir>/provider', '<rootDir>/test'],
  testMatch: ['**/*.test.ts'],
  testPathIgnorePatterns: ['/node_modules/', '<rootDir>/test/browser/'],
  transform: { '\\.ts$': ['<rootDir>/scripts/jest-transform.js', esbuildOptions] },
  globalSetup: '<rootDir>/test/support/environment.js',
  globalTeardown: '<rootDir>/test/support/teardown.js',
  testEnvironment: '<rootDir>/test/support/sandbox.js',
  runtime: '<rootDir>/test/support/runtime.js',
  // `handfast record` hands this file to child processes, which run no TypeScript.
  moduleNameMapper: { '/jest/preload$': '<rootDir>/dist/jest/preload.js' },
  testTimeout: 60_000,
  // On a busy machine, a worker that holds nothing open still needs more than the usual half second to exit.
  workerGracefulExitTimeout: 5000,
  // Most tests wait on child processes, so no core need be kept free.
  maxWorkers: '100%',
};
