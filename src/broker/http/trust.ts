import { X509Certificate } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { createSecureContext, rootCertificates, type ConnectionOptions } from 'node:tls';
import { HandfastError } from '../../errors';
import type { BrokerAccess } from '../verification';

export type Trust = Pick<ConnectionOptions, 'rejectUnauthorized' | 'secureContext'>;

export function trustOf({ ca, insecure }: BrokerAccess): Trust {
  const rejectUnauthorized = insecure !== true;
  if (ca === undefined) return { rejectUnauthorized };
  try {
    new X509Certificate(ca);
  } catch {
    throw new HandfastError('invalid-certificate', "The broker's certificate authority is not a certificate in PEM.");
  }
  return { rejectUnauthorized, secureContext: createSecureContext({ ca: [...rootCertificates, ...extraRoots(), ca] }) };
}

/** Naming any authority makes Node forget these too. */
function extraRoots(): string[] {
  const file = process.env.NODE_EXTRA_CA_CERTS;
  try {
    return file ? [readFileSync(file, 'utf8')] : [];
  } catch {
    // Node has warned of it on starting.
    return [];
  }
}
