import { restoreAfterJestFile } from './activation';
import { auditAfterTestFile } from './forgotten-stubs';

export { stubFromPact, withPactStub, type PactStub, type PactStubOptions } from './pact-stub';
export { throughNock } from './through-nock';

auditAfterTestFile();
restoreAfterJestFile();
