import { X509Certificate } from 'node:crypto';
import { createSecureContext, type ConnectionOptions } from 'node:tls';
import { codedError } from '../../support/errors';
import { usualRootsAnd } from '../../support/files/trusted-roots';
import type { BrokerAccess } from '../pacts/verification';

export type Trust = Pick<ConnectionOptions, 'rejectUnauthorized' | 'secureContext'>;

export function trustOf({ ca, insecure }: BrokerAccess): Trust {
  const rejectUnauthorized = insecure !== true;
  if (ca === undefined) return { rejectUnauthorized };
  try {
    new X509Certificate(ca);
  } catch {
    throw codedError('invalid-certificate', "The broker's certificate authority is not a certificate in PEM.");
  }
  return { rejectUnauthorized, secureContext: createSecureContext({ ca: usualRootsAnd(ca) }) };
}

/** Whether a failed connection's error code says that the server's certificate was refused. */
export function isCertificateFault(code: string): boolean {
  return /CERT|UNABLE_TO_VERIFY/.test(code);
}
