import { withPactStub } from 'handfast/nock';
import nock from 'nock';
import { paymentsClient, type Payments } from './client';
import { paymentsPact } from './pact';

// nock switches itself on when it is loaded, and would then slow down each of the verifier's own requests.
nock.restore();

/** The real client, with nock on for one charge at a time. A charge that is outside the pact rejects. */
export const stubbedPayments: Payments = {
  charge: (charge, idempotencyKey) => withPactStub(paymentsPact, () => paymentsClient().charge(charge, idempotencyKey)),
};
