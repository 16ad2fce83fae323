/** For code that takes the module whole and was written before pact-js 16, when these three names meant V2. */
export * from './index';
export { MatchersV2 as Matchers, PactV2 as Pact, type PactV2Options as PactOptions } from './index';
