import { mergeMismatches, mismatch, show, type Mismatch } from '../../core/match/mismatch';
import { jsonBody } from '../../core/pact/body';
import { mediaType } from '../../core/pact/body/media-type';
import { contentTypeIn, isContentTypeKey, metadataAsBody } from '../../core/pact/message';
import type { ExpectedMessage, Message } from '../../core/pact/model';
import { formatPlace, type Layer } from '../../core/schema/layer';
import type { ResponseJudge } from '../../engine/responses/response-judge';
import { canonicalJson, isObject, own, type Json, type JsonObject } from '../../support/json';
import { parsePath } from '../../support/json-path';
import { judgeResponse } from './judge-response';
import { covers } from './places';

/** What a response needs beside the part that is being judged. */
export const OK = { status: 200, headers: {} };

/** `layer` has the metadata's checks as those of a body. */
export async function judgeMetadata(
  expected: ExpectedMessage,
  layer: Layer | undefined,
  actual: Message,
  engine: ResponseJudge,
): Promise<Mismatch[]> {
  const asBody = metadataAsBody(expected);
  const ruled = Object.keys(asBody.rules.body ?? {}).map((path) => parsePath(path)?.slice(0, 1) ?? []);
  const hasRule = (key: string): boolean => ruled.some((path) => covers(path, [key]));
  const plain = Object.entries(expected.metadata).filter(([key]) => !hasRule(key));
  // Other keys stay out, so that nothing in them can trouble the engine.
  const found = new Map(Object.entries(actual.metadata).filter(([key]) => hasRule(key)));
  for (const [key, wanted] of Object.entries(expected.metadata)) {
    const value = isContentTypeKey(key) ? contentTypeUnder(key, wanted, actual) : own(actual.metadata, key);
    if (value !== undefined) found.set(key, value);
  }
  if (plain.length + found.size + ruled.length === 0 && !layer?.response?.length) return [];
  for (const [key, wanted] of plain)
    if (isContentTypeKey(key) && (await isSameType(wanted, found.get(key), engine))) found.set(key, wanted);

  const body = jsonBody(Object.fromEntries(found));
  const judged = await judgeResponse({ ...OK, ...asBody }, layer, { ...OK, body }, engine);

  // Metadata that has no rule is equal as a whole. The engine would let an object have more fields.
  const unequal = plain.flatMap(([key, wanted]) => {
    const value = found.get(key);
    const isWhole = isObject(wanted) || Array.isArray(wanted);
    if (!isWhole || value === undefined || canonicalJson(value) === canonicalJson(wanted)) return [];
    return [{ ...mismatch(formatPlace(['metadata', key]), show(wanted), value), expected: wanted }];
  });
  const others = judged.map((one) => asMetadataMismatch(one, actual.metadata));
  return mergeMismatches(unequal, others);
}

const PLAIN_TYPES = ['application/json', 'text/plain', 'application/octet-stream'];

/** Pact's tools add a `contentType` of their own to say how the contents are written, so no producer has to send that. */
function contentTypeUnder(key: string, wanted: Json, { metadata, contents }: Message): Json | undefined {
  const sent = Object.hasOwn(metadata, key) ? metadata[key] : contentTypeIn(metadata);
  if (sent !== undefined || key !== 'contentType' || typeof wanted !== 'string') return sent;
  const isPlain = PLAIN_TYPES.includes(mediaType(wanted)) && !/;(?!\s*charset=)/i.test(wanted);
  return isPlain && mediaType(contents?.contentType ?? wanted) === mediaType(wanted) ? wanted : contents?.contentType;
}

export function isHeaderText(value: Json | undefined): value is string {
  return typeof value === 'string' && /^[ -~]+$/.test(value);
}

/** As a header, the engine knows a content type's parameters. */
async function isSameType(wanted: Json, found: Json | undefined, engine: ResponseJudge): Promise<boolean> {
  if (wanted === found || !isHeaderText(wanted) || !isHeaderText(found)) return wanted === found;
  const expected = { ...OK, headers: { 'Content-Type': [wanted] }, rules: {}, generators: {} };
  return (await engine.judge(expected, { ...OK, headers: { 'content-type': [found] } })).length === 0;
}

function asMetadataMismatch(found: Mismatch, metadata: JsonObject): Mismatch {
  const at = parsePath(found.path);
  if (at === undefined) return { ...found, path: found.path.replace(/^\$/, 'metadata') };
  const key = typeof at[0] === 'string' && own(metadata, at[0]) === undefined ? at[0] : undefined;
  const twin = Object.keys(metadata).find((name) => name.toLowerCase() === key?.toLowerCase());
  const hint =
    twin === undefined || isContentTypeKey(twin)
      ? ''
      : `. The message has ${JSON.stringify(twin)}, and keys are case sensitive`;
  return { ...found, path: formatPlace(['metadata', ...at]), message: found.message + hint };
}
