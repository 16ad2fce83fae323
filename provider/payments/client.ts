import { DeclinedCharge, SucceededCharge, type NewCharge } from './schemas';

export const PAYMENTS_URL = 'https://payments.example';

export interface Payments {
  /**
   * Rejects unless the answer is clear, and the customer may then have been charged.
   * To find out, send the same charge under the same key: the service takes the money only once.
   */
  charge(charge: NewCharge, idempotencyKey: string): Promise<'succeeded' | 'declined'>;
}

export function paymentsClient({ url = PAYMENTS_URL, timeoutMilliseconds = 5000 } = {}): Payments {
  return {
    async charge(charge, idempotencyKey) {
      const response = await fetch(`${url.replace(/\/$/, '')}/charges`, {
        method: 'POST',
        headers: { 'Content-Type': 'application/json', 'Idempotency-Key': idempotencyKey },
        body: JSON.stringify(charge),
        redirect: 'error',
        signal: AbortSignal.timeout(timeoutMilliseconds),
      });
      const text = await response.text();
      if (response.status === 201) return SucceededCharge.parse(JSON.parse(text)).status;
      if (response.status === 402) return DeclinedCharge.parse(JSON.parse(text)).status;
      throw new Error(`The payments service answered with status ${response.status}.`);
    },
  };
}
