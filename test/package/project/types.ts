import { contract, eachLike, fromState, schema, verify, withMetadata, type VerificationReport } from 'handfast';
import Reporter from 'handfast/jest';
import { stubFromPact, throughNock, type PactStub } from 'handfast/nock';
import { z } from 'zod';

export const report: Promise<VerificationReport> = verify({ app: (_request, response) => response.end() });
export const stub: PactStub = stubFromPact({ pacts: ['pacts'], baseUrl: 'https://shop.example' });
export const shop = contract({ consumer: 'web', provider: 'shop', mock: throughNock('https://shop.example') });
export const options: ConstructorParameters<typeof Reporter>[1] = { pactDir: 'pacts' };

// A package that shares these writes declarations, which can name only the types that we export.
export const started = shop.interaction('a product');
export const asked = started.request({ method: 'GET', path: '/' });
export const answered = asked.response({ status: 200 });
export const event = started.message({ contents: { id: 1 } });
export const values = [fromState('id', 1), eachLike('a'), schema(z.int(), 1), withMetadata({}, {})] as const;
export const mock = throughNock('https://shop.example');
export { shopStates } from './shop.js';

// @ts-expect-error -- the example has the schema's type
schema(z.object({ id: z.int() }), { id: 'one' });
// @ts-expect-error -- Node's types are there, and not `any`
void verify({ app: (request) => request.nothing });
// @ts-expect-error -- a stub needs its base URL
stubFromPact({ pacts: ['pacts'] });
// @ts-expect-error -- the reporter has no such option
export const misspelt: typeof options = { pactFolder: 'pacts' };
