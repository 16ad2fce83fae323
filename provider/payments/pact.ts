import { join } from 'node:path';
import { PAYMENTS_URL } from './client';

/** What `handfast/nock` needs to answer for payments. The card picks the answer, so there are no states. */
export const paymentsPact = { pacts: [join(__dirname, '../../pacts/shop-payments.json')], baseUrl: PAYMENTS_URL };
