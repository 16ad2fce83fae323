import { readFileSync } from 'node:fs';
import { rootCertificates } from 'node:tls';

/** Naming an authority makes Node forget all others, so this lists them beside it. */
export function usualRootsAnd(ca: string | Buffer): (string | Buffer)[] {
  return [...rootCertificates, ...extraRoots(), ca];
}

function extraRoots(): string[] {
  const file = process.env.NODE_EXTRA_CA_CERTS;
  try {
    return file ? [readFileSync(file, 'utf8')] : [];
  } catch {
    // Node has warned of it on starting.
    return [];
  }
}
