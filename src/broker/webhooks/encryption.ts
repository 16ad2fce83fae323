/** A webhook's request holds its secrets, so with a key it is stored encrypted. */
import { createCipheriv, createDecipheriv, createHash, randomBytes } from 'node:crypto';
import { codedError } from '../../support/errors';
import type { WebhookRequest } from './interface';

const VARIABLE = 'HANDFAST_SECRET_KEY';
const CIPHER = 'aes-256-gcm';
const MIN_KEY_LENGTH = 32;

function keyOf(): Buffer | undefined {
  const text = process.env[VARIABLE]?.trim();
  if (!text) return undefined;
  if (text.length >= MIN_KEY_LENGTH) return createHash('sha256').update(text).digest();
  throw codedError(
    'secret-key',
    `${VARIABLE} must have ${MIN_KEY_LENGTH} characters or more. "openssl rand -hex 32" makes one.`,
  );
}

export function hasSecretKey(): boolean {
  return keyOf() !== undefined;
}

export function encryptRequest(request: WebhookRequest): string {
  const [key, text, nonce] = [keyOf(), JSON.stringify(request), randomBytes(12)];
  if (key === undefined) return text;
  const cipher = createCipheriv(CIPHER, key, nonce);
  const bytes = Buffer.concat([cipher.update(text), cipher.final()]);
  return [CIPHER, ...[nonce, cipher.getAuthTag(), bytes].map((part) => part.toString('base64'))].join(':');
}

export function decryptRequest(stored: string): WebhookRequest {
  if (!stored.startsWith(`${CIPHER}:`)) return JSON.parse(stored) as WebhookRequest;
  const key = keyOf() ?? Buffer.alloc(32);
  const part = (index: number): Buffer => Buffer.from(stored.split(':')[index] ?? '', 'base64');
  try {
    const cipher = createDecipheriv(CIPHER, key, part(1)).setAuthTag(part(2));
    return JSON.parse(Buffer.concat([cipher.update(part(3)), cipher.final()]).toString()) as WebhookRequest;
  } catch {
    throw codedError(
      'secret-key',
      `The webhooks are encrypted. Set ${VARIABLE} to the key that they were stored with.`,
    );
  }
}
