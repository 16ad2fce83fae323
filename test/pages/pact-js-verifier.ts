import { execFile } from 'node:child_process';
import { NO_CERTIFICATES } from '../../scripts/conformance/gate/official-cli';

const SCRIPT = `
  const { Verifier } = require('@pact-foundation/pact');
  new Verifier(JSON.parse(process.argv[1])).verifyProvider().then(() => process.exit(0), () => process.exit(1));`;

/** Has pact-js verify shop 7 and publish the result. Its native engine runs under a cap on memory and time. */
export function verifyWithPactJs(pactBrokerUrl: string, providerBaseUrl: string, more = {}): Promise<string> {
  const settings = {
    provider: 'shop',
    providerBaseUrl,
    pactBrokerUrl,
    consumerVersionSelectors: [{ mainBranch: true }],
    publishVerificationResult: true,
    providerVersion: '7',
    providerVersionBranch: 'trunk',
    logLevel: 'error',
    ...more,
  };
  const command = [
    '-c',
    'ulimit -d 3000000; exec "$@"',
    'sh',
    process.execPath,
    '-e',
    SCRIPT,
    JSON.stringify(settings),
  ];
  const env = { ...process.env, PACT_DO_NOT_TRACK: 'true', ...NO_CERTIFICATES };
  return new Promise((resolve) => {
    execFile('sh', command, { env, timeout: 30_000, killSignal: 'SIGKILL' }, (_, output, errors) =>
      resolve(output + errors),
    );
  });
}
