import { codedError } from '../../support/errors';
import { own, type JsonObject } from '../../support/json';
import { formatPath, isAddressable, keyAsPath } from '../../support/json-path';
import { jsonBody } from './body';
import type { Expectations, ExpectedMessage, HttpMessage } from './model';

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

/** The contents as an HTTP body, which is the form that the engine is shown. */
export function contentsAsBody({ contents, rules, generators }: ExpectedMessage): HttpMessage & Expectations {
  return {
    headers: {},
    body: contents,
    rules: { body: rules.body ?? {} },
    generators: { body: withKeys(generators.body, keyAsPath) },
  };
}

/** The metadata as a JSON body. As headers, its values would lose their types and its keys their case. */
export function metadataAsBody({ metadata, rules, generators }: ExpectedMessage): HttpMessage & Expectations {
  const pathOf = (key: string): string => {
    if (own(metadata, key) === undefined) return keyAsPath(key);
    if (isAddressable(key)) return formatPath([key]);
    throw codedError('unsupported', `The Pact engine cannot name the metadata key ${JSON.stringify(key)}.`);
  };
  return {
    headers: {},
    body: jsonBody(metadata, 'application/json'),
    rules: { body: withKeys(rules.metadata, pathOf) },
    generators: { body: withKeys(generators.metadata, pathOf) },
  };
}

function withKeys(object: JsonObject | undefined, change: (key: string) => string): JsonObject {
  return Object.fromEntries(Object.entries(object ?? {}).map(([key, value]) => [change(key), value]));
}
