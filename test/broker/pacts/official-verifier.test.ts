import { execFile } from 'node:child_process';
import { NO_CERTIFICATES } from '../../../scripts/conformance/gate/official-cli';
import type { FakeBroker } from '../../support/fake-broker';
import { pactsFrom, startBroker } from '../servers';
import { pactOf } from '../support';

const RUN_PACT_JS = `
  const { Verifier } = require('@pact-foundation/pact');
  new Verifier(JSON.parse(process.argv[1])).verifyProvider().then(() => process.exit(0), () => process.exit(1));`;

const request = { method: 'GET', path: '/product' };
const interactions = [
  { description: 'fails', request, response: { status: 201, headers: { 'X-Stock': '2' }, body: { id: 2 } } },
  { description: 'passes', request, response: { status: 200 } },
];
const pact = pactOf('web', 'shop', '', { interactions, metadata: { pactSpecification: { version: '3.0.0' } } });
const options = { pacts: [{ ...pact, pending: true, notices: ['Pending'] }], authorization: 'Bearer the-token' };

interface TestResult {
  mismatches?: { attribute: string; identifier?: string }[];
}

/** The writes that a broker received, without the tool's name and its wording of mismatches. */
function writesTo({ requests }: FakeBroker): object[] {
  return requests
    .filter(({ method }) => method !== 'GET')
    .map(({ method, path, body: { verifiedBy, testResults = [], ...body } = {} }) => ({
      call: `${method} ${path}`,
      body,
      isSigned: verifiedBy !== undefined,
      testResults: (testResults as TestResult[]).map(({ mismatches, ...rest }) => ({
        ...rest,
        mismatches: mismatches?.map(({ attribute, identifier }) => [attribute, identifier]).sort(),
      })),
    }));
}

test('pact-js verifies against the fake broker, and writes to it what Handfast writes', async () => {
  const [theirs, ours, provider] = [await startBroker(options), await startBroker(options), await startBroker()];
  provider.intercept(/product/, { headers: { 'X-Stock': '1', 'Content-Type': 'application/json' }, body: { id: 1 } });
  const selectors = [{ mainBranch: true }];
  const buildUrl = `${provider.url}/builds/1`;
  const settings = {
    provider: 'shop',
    providerBaseUrl: provider.url,
    pactBrokerUrl: theirs.url,
    pactBrokerToken: 'the-token',
    consumerVersionSelectors: selectors,
    enablePending: true,
    publishVerificationResult: true,
    providerVersion: '10',
    providerVersionBranch: 'feat/x',
    providerVersionTags: ['dev'],
    buildUrl,
    logLevel: 'error',
  };
  const failure = await new Promise((resolve) => {
    const limits = { timeout: 30_000, killSignal: 'SIGKILL' } as const;
    const env = { ...process.env, PACT_DO_NOT_TRACK: 'true', ...NO_CERTIFICATES };
    execFile(
      process.execPath,
      ['-e', RUN_PACT_JS, JSON.stringify(settings)],
      { ...limits, env, cwd: __dirname },
      resolve,
    );
  });
  expect(failure).toBeNull();
  expect(theirs.results).toMatchObject([{ body: { success: false } }]);

  const line = { providerBranch: 'feat/x', providerTags: ['dev'] };
  const [served] = await pactsFrom(ours, { ...line, selectors, includePending: true }, { token: 'the-token' });
  const [failing, passing] = JSON.parse(served!.text).interactions;
  const mismatches = ['status', 'header.X-Stock', '$.id'].map((path) => ({ path, message: 'It differs' }));
  await served!.publishResult({
    ...line,
    providerVersion: '10',
    buildUrl,
    success: false,
    interactions: [
      { id: failing._id, description: 'fails', success: false, mismatches },
      { id: passing._id, description: 'passes', success: true, mismatches: [] },
    ],
  });
  expect(writesTo(ours)).toEqual(writesTo(theirs));
});
