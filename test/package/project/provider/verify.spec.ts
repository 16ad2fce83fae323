import assert from 'node:assert/strict';
import { VerificationError, verify } from 'handfast';
import states, { messages } from '../states';

const options = { pacts: ['pacts'], states, messages };

test('passes a provider that keeps the contracts', async () => {
  const { interactions } = await verify({ ...options, providerBaseUrl: process.env.SHOP_URL });
  assert.equal(interactions.map(({ status }) => status).join(), 'passed,passed,passed');
});

test('fails one that breaks them', () =>
  assert.rejects(verify({ ...options, providerBaseUrl: `${process.env.SHOP_URL}/broken` }), (error) => {
    assert.ok(error instanceof VerificationError);
    const paths = error.report.interactions.flatMap(({ mismatches }) => mismatches.map(({ path }) => path));
    assert.equal(paths.join(), '$.price');
    return true;
  }));
