import { join } from 'node:path';
import { stubFromPact } from 'handfast/nock';
import { PAYMENTS_URL } from './client';

/** Answers this process's calls to payments from the shop's own pact. The card picks the answer, so no state is needed. */
export function stubPayments(): ReturnType<typeof stubFromPact> {
  return stubFromPact({ pacts: [join(__dirname, '../../pacts/shop-payments.json')], baseUrl: PAYMENTS_URL });
}
