/** @type {import('jest').Config} */
module.exports = {
  transform: { '\\.(ts|m?js)$': 'ts-jest' },
  // msw needs some ES modules, which Jest cannot load as they are before Node 24.9.
  transformIgnorePatterns: ['/node_modules/(?!until-async|.*\\.mjs$)', '/dist/'],
  // The kiosk is a project of its own, on pact-js.
  testPathIgnorePatterns: ['/kiosk/'],
  // After a whole, passing run, Handfast's reporter writes the pact files.
  reporters: ['default', ['handfast/jest', { pactDir: '../pacts', requireVariants: true }]],
};
