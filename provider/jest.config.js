/** @type {import('jest').Config} */
module.exports = {
  transform: { '\\.ts$': 'ts-jest' },
  testTimeout: 30_000,
};
