// The shop is a consumer too. Its contract lives here, so that one run records all of pacts/.
import { contract, equal, like, schema } from 'handfast';
import { throughNock } from 'handfast/nock';
import nock from 'nock';
import { PAYMENTS_URL, paymentsClient } from '../../provider/payments/client';
import { DeclinedCharge, NewCharge, SucceededCharge } from '../../provider/payments/schemas';

// The client is used as it ships, with its own base URL.
const payments = contract({ consumer: 'shop', provider: 'payments', mock: throughNock(PAYMENTS_URL) });
const client = paymentsClient();

// nock switches itself on when it is loaded, and would stay on for the next test file.
afterAll(() => nock.restore());

const request = { method: 'POST', path: '/charges', headers: { 'Idempotency-Key': like('attempt-1') } } as const;
const charge = { customerId: 7, totals: [{ currency: 'EUR', cents: 1900 }] };

test.each([
  ['a charge to the saved card', charge],
  ['a charge to a given card', { ...charge, paymentMethod: 'tok_visa' }],
])('%s succeeds', (description, newCharge) =>
  payments
    .interaction(description)
    .request({ ...request, body: schema(NewCharge, newCharge) })
    .response({ status: 201, body: schema(SucceededCharge, { status: 'succeeded' }) })
    .run(async () => {
      expect(await client.charge(newCharge, 'attempt-1')).toBe('succeeded');
    }),
);

// The exact token makes this the more specific interaction, so a stub picks it for this card alone.
test('a charge to the test card tok_declined is declined', () =>
  payments
    .interaction('a charge that is declined')
    .request({ ...request, body: schema(NewCharge, { ...charge, paymentMethod: equal('tok_declined') }) })
    .response({ status: 402, body: schema(DeclinedCharge, { status: 'declined' }) })
    .run(async () => {
      expect(await client.charge({ ...charge, paymentMethod: 'tok_declined' }, 'attempt-1')).toBe('declined');
    }));
