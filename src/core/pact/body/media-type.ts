import { cached } from '../../../support/cache';
import { type JsonObject } from '../../../support/json';
import { headerValues, type HttpMessage } from '../model';

export type BodyKind = 'json' | 'form' | 'multipart' | 'text' | 'binary';

/** `application/json` from `Application/JSON; charset=utf-8`. */
export function mediaType(contentType: string | undefined): string {
  return (contentType ?? '').replace(/;.*/s, '').trim().toLowerCase();
}

export function kindOf(contentType: string | undefined): BodyKind {
  return kindOfText(contentType ?? '');
}

const kindOfText = cached((contentType): BodyKind => {
  const type = mediaType(contentType);
  if (/^application\/(.+\+)?json$/.test(type)) return 'json';
  if (type === 'application/x-www-form-urlencoded') return 'form';
  if (type === 'multipart/form-data') return 'multipart';
  return /^text\/|[/+](xml|yaml|javascript|graphql|x-ndjson|jwt)$/.test(type) ? 'text' : 'binary';
});

/** Beside the usual types of JSON, some that only say so in their name, such as AWS's. */
export function isJsonType(contentType: string | undefined): boolean {
  return /[/+]json$|^application\/(x-json|x-amz-json-[\d.]+|json-(rpc|patch)|jsonrequest)$/.test(
    mediaType(contentType),
  );
}

export function contentTypeOf({ headers, body }: HttpMessage): string | undefined {
  return headerValues(headers, 'content-type')?.join(', ') ?? body?.contentType;
}

export function parameterOf(header: string | undefined, name: string): string | undefined {
  const match = new RegExp(`;\\s*${name}=(?:"([^"]*)"|([^;\\s]*))`, 'i').exec(header ?? '');
  return match?.[1] ?? match?.[2];
}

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
