import { htmlReport } from '../../src/verify/report/html';
import type { Spelling } from './sample';

const STATUSES = ['failed', 'error', 'pending', 'skipped', 'passed'] as const;

/** The page of `verify --report html`, with an interaction of each status, at an address that needs no server. */
export function sampleReportAddress(spell: Spelling = String): string {
  const mismatches = [
    {
      code: 'wrong-type' as const,
      path: spell('$.price'),
      message: spell('Expected a number'),
      expected: 9.5,
      actual: { [spell('net')]: '9.50' },
    },
  ];
  const interactions = STATUSES.map((status, index) => ({
    status,
    consumer: spell('storefront'),
    consumerVersions: [],
    description: spell(`a request for product ${index + 1}`),
    states: [spell('a product exists')],
    source: spell('pacts/storefront-shop.json'),
    mismatches: status === 'failed' || status === 'pending' ? mismatches : [],
    error: status === 'error' ? { code: 'unexpected', message: spell('The state could not be set up.') } : undefined,
    rerun: spell(`PACT_DESCRIPTION='a request for product ${index + 1}' npx handfast verify`),
  }));
  const page = htmlReport({
    success: false,
    provider: spell('shop'),
    interactions,
    errors: [{ code: 'unexpected', message: spell('The result was not published.') }],
    notices: [spell('The pact of storefront is pending.')],
  });
  return `data:text/html,${encodeURIComponent(page)}`;
}
