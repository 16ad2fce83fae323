// The last lines of `npm test`, so that nobody takes it for all the checks.
console.log(`
npm test left these suites to other commands. CI runs them all.
  npm run test:postgres         the broker on PostgreSQL, which must be installed
  npm run test:browser          the pages in Chromium, which must be installed
  npm run test:oracle           the matcher against Pact's native engine
  npm run test:stack            other schema libraries, msw, Playwright, GraphQL clients and servers, from a registry
  npm run test:package          installing the tarball, which needs a registry
  npm run conformance -- DIR    the Pact specification's cases, and other people's pacts`);
