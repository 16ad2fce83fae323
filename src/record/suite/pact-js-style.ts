/** A test in pact-js's style looks the same on `handfast/pact`, which records, and on pact-js, which does not. */
export const CALLS_PACT_JS = /\.(addInteraction|executeTest|expectsToReceive)\s*[(<]|pactWith\b/;
export const IMPORTS_HANDFAST_PACT = /['"]handfast\/(jest-)?pact['"/]/;
export const IMPORTS_PACT_JS = /['"](@pact-foundation\/pact|jest-pact)['"/]/;
