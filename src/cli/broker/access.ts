import { serverOf } from '../../broker/location';
import type { BrokerAccess } from '../../broker/pacts/verification';
import { invalidOption } from '../../support/errors';
import { readTextFile } from '../../support/files/read-files';

export interface BrokerOptions {
  database?: string;
  brokerBaseUrl?: string;
  brokerToken?: string;
  brokerUsername?: string;
  brokerPassword?: string;
  customHeader?: string[];
  retries?: number;
  sslCertificate?: string;
  sslClientCertificate?: string;
  sslClientKey?: string;
  skipSslVerification?: boolean;
}

export function accessOf(options: BrokerOptions): BrokerAccess {
  const { database, retries } = options;
  const brokerBaseUrl = serverOf(options);
  // Machines set SSL_CERT_FILE for all their programs, so it is read only where it is needed.
  const isSecure = /^https:/i.test(brokerBaseUrl ?? '');
  const certificate = options.sslCertificate ?? (isSecure ? process.env.SSL_CERT_FILE : undefined);
  return {
    database,
    brokerBaseUrl,
    token: options.brokerToken,
    username: options.brokerUsername,
    password: options.brokerPassword,
    headers: Object.fromEntries((options.customHeader ?? []).map(toHeader)),
    attempts: retries === 0 ? 1 : retries,
    ca: certificate ? readTextFile(certificate) : undefined,
    cert: options.sslClientCertificate && readTextFile(options.sslClientCertificate),
    key: options.sslClientKey && readTextFile(options.sslClientKey),
    insecure: options.skipSslVerification ?? process.env.SSL_SKIP_VERIFICATION === 'true',
  };
}

function toHeader(text: string): [string, string] {
  const [, name, value] = /^([\w!#$%&'*+.^`|~-]+):([\t -~]*)$/.exec(text) ?? [];
  if (name !== undefined && value !== undefined) return [name, value.trim()];
  throw invalidOption('--custom-header takes "NAME: VALUE", on one line of ASCII text.');
}
