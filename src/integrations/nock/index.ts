import { auditAfterTestFile } from '../../stub/forgotten-stubs';

export type { PactStubOptions } from '../../stub/answers';
export type { PactStub } from '../../stub/stub-in-test';
export { stubFromPact, withPactStub } from './pact-stub';
export { throughNock } from './through-nock';

auditAfterTestFile();
