import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

export interface KeyPair {
  cert: string;
  key: string;
}

/** All as PEM text. The authority has signed both pairs. */
export interface Certificates {
  ca: string;
  /** Valid for 127.0.0.1 alone. */
  server: KeyPair;
  client: KeyPair;
}

const CONFIG = `
[req]
distinguished_name = name
[name]
[ca]
basicConstraints = critical, CA:TRUE
keyUsage = keyCertSign
[server]
subjectAltName = IP:127.0.0.1
extendedKeyUsage = serverAuth
[client]
extendedKeyUsage = clientAuth
`;

/** Each call makes a new authority, with `openssl`. */
export function makeCertificates(): Certificates {
  const folder = mkdtempSync(join(tmpdir(), 'handfast-certificates-'));
  const openssl = (line: string) => execFileSync('openssl', line.split(' '), { cwd: folder, stdio: 'pipe' });
  const read = (file: string): string => readFileSync(join(folder, file), 'utf8');
  const issue = (role: string, signer: string): KeyPair => {
    openssl(`ecparam -name prime256v1 -genkey -noout -out ${role}.key`);
    openssl(`req -new -config openssl.cnf -key ${role}.key -subj /CN=test-${role} -out ${role}.csr`);
    openssl(`x509 -req -in ${role}.csr ${signer} -days 2 -extfile openssl.cnf -extensions ${role} -out ${role}.pem`);
    return { cert: read(`${role}.pem`), key: read(`${role}.key`) };
  };
  try {
    writeFileSync(join(folder, 'openssl.cnf'), CONFIG);
    const ca = issue('ca', '-signkey ca.key').cert;
    const byAuthority = '-CA ca.pem -CAkey ca.key -CAcreateserial';
    return { ca, server: issue('server', byAuthority), client: issue('client', byAuthority) };
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
