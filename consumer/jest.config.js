/** @type {import('jest').Config} */
module.exports = {
  transform: { '\\.ts$': 'ts-jest' },
  // The kiosk is a project of its own, on pact-js.
  testPathIgnorePatterns: ['/kiosk/'],
  // After a whole, passing run, Handfast's reporter writes the pact files.
  reporters: ['default', ['handfast/jest', { pactDir: '../pacts', requireVariants: true }]],
};
