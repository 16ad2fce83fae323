import assert from 'node:assert/strict';
import { VerificationError, verify } from 'handfast';
import states, { messages } from '../states';

const options = { pacts: ['pacts'], states, messages };

test('passes a provider that keeps the contracts', async () => {
  const { interactions } = await verify({ ...options, providerBaseUrl: process.env.SHOP_URL });
  assert.deepEqual(
    interactions.map(({ status }) => status),
    ['passed', 'passed', 'passed'],
  );
});

test('fails one that breaks them', () =>
  assert.rejects(verify({ ...options, providerBaseUrl: `${process.env.SHOP_URL}/broken` }), VerificationError));
