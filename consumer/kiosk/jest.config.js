// pact-js depends on packages that are ES modules alone, which Jest has to compile.
const ES_MODULES = '(https-proxy-agent|agent-base|proxy-agent-negotiate)';

/** @type {import('jest').Config} */
module.exports = {
  transform: { [`${ES_MODULES}.+\\.js$`]: ['ts-jest', { tsconfig: { allowJs: true, isolatedModules: true } }] },
  transformIgnorePatterns: [`node_modules/(?!${ES_MODULES})`],
};
