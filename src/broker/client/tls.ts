import { X509Certificate } from 'node:crypto';
import { readdirSync, readFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { createSecureContext, type ConnectionOptions } from 'node:tls';
import { codedError, messageOf } from '../../support/errors';
import { readTextFile } from '../../support/files/read-files';
import { usualRootsAnd } from '../../support/files/trusted-roots';
import type { BrokerAccess } from '../pacts/verification';

export type TlsOptions = Pick<ConnectionOptions, 'rejectUnauthorized' | 'secureContext'>;

/** The variables are those of the official clients. Machines set some for all programs, so only https reads them. */
export function tlsOptionsOf(access: BrokerAccess, home: Pick<URL, 'protocol'>, env = process.env): TlsOptions {
  const isOff = ['PACT_DISABLE_SSL_VERIFICATION', 'PACT_BROKER_DISABLE_SSL_VERIFICATION'].some(
    (name) => env[name] === 'true',
  );
  const rejectUnauthorized = !(access.insecure || isOff);
  const fromFile = (name: string): string | undefined =>
    home.protocol === 'https:' && env[name] ? readTextFile(env[name]) : undefined;
  const { ca, cert = fromFile('X509_CLIENT_CERT_FILE'), key = fromFile('X509_CLIENT_KEY_FILE') } = access;
  const authorities = [ca ?? [], home.protocol === 'https:' ? certificatesIn(env.SSL_CERT_DIR) : []].flat();
  if ((cert === undefined) !== (key === undefined))
    throw codedError('invalid-certificate', 'A client certificate and its key go together.');
  if (authorities.length === 0 && cert === undefined) return { rejectUnauthorized };
  try {
    if (ca !== undefined) new X509Certificate(ca);
  } catch {
    throw codedError('invalid-certificate', "The broker's certificate authority is not a certificate in PEM.");
  }
  try {
    return {
      rejectUnauthorized,
      secureContext: createSecureContext({ ca: usualRootsAnd(authorities.join('\n')), cert, key }),
    };
  } catch (error) {
    throw codedError('invalid-certificate', `The client certificate or its key cannot be used: ${messageOf(error)}.`);
  }
}

/** As OpenSSL does, this passes over what cannot be read. */
function certificatesIn(folders = ''): string[] {
  const orNone = (read: () => string[]): string[] => {
    try {
      return read();
    } catch {
      return [];
    }
  };
  const files = folders
    .split(delimiter)
    .flatMap((folder) => orNone(() => readdirSync(folder).map((name) => join(folder, name))));
  const found = files.flatMap((file) => orNone(() => readFileSync(file, 'utf8').match(CERTIFICATE) ?? []));
  return [...new Set(found)];
}

const CERTIFICATE = /-----BEGIN CERTIFICATE-----[^-]+-----END CERTIFICATE-----/g;

/** Whether a failed connection's error code says that the server's certificate was refused. */
export function isCertificateError(code: string): boolean {
  return /CERT|UNABLE_TO_VERIFY/.test(code);
}
