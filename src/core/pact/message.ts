import { type JsonObject } from '../../support/json';

/** Tools write `contentType`, `Content-Type`, `ContentType` and more. All other keys are case sensitive. */
export function isContentTypeKey(key: string): boolean {
  return /^content[-_]?type$/i.test(key);
}

export function contentTypeIn(metadata: JsonObject): string | undefined {
  const types = Object.entries(metadata).flatMap(([key, value]) =>
    isContentTypeKey(key) && typeof value === 'string' && value !== '' ? [value] : [],
  );
  return types[0];
}
