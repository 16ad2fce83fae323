/** A message is shown to the engine as responses: one whose body is the contents, and one whose body is the metadata. */
import type { ResponseJudge } from '../engine/response-judge';
import { jsonBody } from '../pact/body';
import { own, type Json, type JsonObject } from '../pact/json';
import { formatPath, isAddressable, parsePath, type Segment } from '../pact/json-path';
import { mediaType } from '../pact/media-type';
import { contentsAsBody, contentTypeIn, isContentTypeKey, metadataAsBody } from '../pact/message';
import { mismatch, show, type Mismatch } from '../pact/mismatch';
import type { ExpectedMessage, Message } from '../pact/model';
import { allOf } from '../pact/rules';
import { formatPlace, type Layer } from '../schema/layer';
import { judgeResponse } from './judge';
import { covers } from './places';

const OK = { status: 200, headers: {} };

export async function judgeMessages(
  expected: readonly ExpectedMessage[],
  layer: Layer | undefined,
  actual: readonly Message[],
  engine: ResponseJudge,
): Promise<Mismatch[]> {
  if (actual.length !== expected.length) return [mismatch('replies', `${expected.length} replies`, actual.length)];
  const byMessage = expected.map(async (wanted, index) => {
    const found = await judgeMessage(wanted, layer, actual[index] ?? { metadata: {} }, engine);
    return expected.length === 1 ? found : found.map((one) => ({ ...one, path: `replies[${index}].${one.path}` }));
  });
  return (await Promise.all(byMessage)).flat();
}

async function judgeMessage(
  expected: ExpectedMessage,
  layer: Layer | undefined,
  actual: Message,
  engine: ResponseJudge,
): Promise<Mismatch[]> {
  const contentType = contentTypeIn(actual.metadata) ?? actual.contents?.contentType;
  const typePath = `metadata.${Object.keys(expected.metadata).find(isContentTypeKey) ?? 'contentType'}`;
  if (contentType !== undefined && !isHeaderText(contentType))
    return [mismatch(typePath, 'a content type', contentType)];

  const bytes = actual.contents?.bytes;
  const body = bytes?.length ? { bytes, contentType: contentType ?? expected.contents?.contentType } : undefined;
  const [inMetadata, inContents] = await Promise.all([
    judgeMetadata(expected, layerFor('metadata', layer), actual, engine),
    judgeResponse({ ...OK, ...contentsAsBody(expected) }, layerFor('body', layer), { ...OK, body }, engine),
  ]);
  const isTypeReported = inMetadata.some(({ path }) => path === typePath);
  return [
    ...inMetadata,
    ...inContents.flatMap((one) => (one.path.startsWith('$') ? one : isTypeReported ? [] : { ...one, path: typePath })),
  ];
}

function isHeaderText(value: Json | undefined): value is string {
  return typeof value === 'string' && /^[ -~]+$/.test(value);
}

/** The checks of one part, as checks of a body. */
function layerFor(part: string, layer: Layer | undefined): Layer | undefined {
  const checks = layer?.response?.filter(({ at }) => at[0] === part);
  return checks && { version: 1, response: checks.map((check) => ({ ...check, at: ['body', ...check.at.slice(1)] })) };
}

async function judgeMetadata(
  expected: ExpectedMessage,
  layer: Layer | undefined,
  actual: Message,
  engine: ResponseJudge,
): Promise<Mismatch[]> {
  const asBody = metadataAsBody(expected);
  const rules = { ...asBody.rules.body };
  const ruled = Object.keys(rules).map((path) => parsePath(path) ?? []);
  const hasRule = (key: string): boolean => ruled.some((path) => covers(path.slice(0, 1), [key]));
  const found = new Map(Object.entries(actual.metadata).filter(([key]) => hasRule(key)));
  const inTypes: Mismatch[] = [];

  for (const [key, wanted] of Object.entries(expected.metadata)) {
    const value = isContentTypeKey(key) ? contentTypeUnder(key, wanted, actual) : own(actual.metadata, key);
    if (value !== undefined) found.set(key, value);
    if (hasRule(key)) continue;
    // The engine compares metadata without a rule by equality, under which an object has no other fields.
    if (typeof wanted === 'object' && isAddressable(key)) rules[formatPath([key])] = allOf([{ match: 'equality' }]);
    if (isContentTypeKey(key) && isHeaderText(wanted) && isHeaderText(value) && value !== wanted) {
      found.set(key, wanted);
      if (!(await isSameType(wanted, value, engine)))
        inTypes.push({ ...mismatch(`metadata.${key}`, show(wanted), value), expected: wanted });
    }
  }
  if (Object.keys(expected.metadata).length + found.size === 0 && !layer?.response?.length) return [];

  const body = jsonBody(Object.fromEntries(found));
  const others = await judgeResponse({ ...OK, ...asBody, rules: { body: rules } }, layer, { ...OK, body }, engine);
  return [...inTypes, ...others.map((one) => asMetadataMismatch(one, actual.metadata))];
}

const PLAIN_TYPES = ['application/json', 'text/plain', 'application/octet-stream'];

/** Pact's tools add a `contentType` of their own to say how the contents are written, so no producer has to send that. */
function contentTypeUnder(key: string, wanted: Json, { metadata, contents }: Message): Json | undefined {
  const sent = own(metadata, key) ?? contentTypeIn(metadata);
  if (sent !== undefined || key !== 'contentType' || typeof wanted !== 'string') return sent;
  const isPlain = PLAIN_TYPES.includes(mediaType(wanted));
  return isPlain && mediaType(contents?.contentType ?? wanted) === mediaType(wanted) ? wanted : contents?.contentType;
}

/** As a header, the engine knows a content type's parameters. */
async function isSameType(wanted: string, found: string, engine: ResponseJudge): Promise<boolean> {
  const expected = { ...OK, headers: { 'Content-Type': [wanted] }, rules: {}, generators: {} };
  return (await engine.judge(expected, { ...OK, headers: { 'content-type': [found] } })).length === 0;
}

function asMetadataMismatch(found: Mismatch, metadata: JsonObject): Mismatch {
  const at: Segment[] | undefined = parsePath(found.path);
  if (at === undefined) return { ...found, path: found.path.replace(/^\$/, 'metadata') };
  const key = typeof at[0] === 'string' && own(metadata, at[0]) === undefined ? at[0].toLowerCase() : undefined;
  const twin = Object.keys(metadata).find((name) => name.toLowerCase() === key);
  const hint = twin === undefined ? '' : `. The message has ${JSON.stringify(twin)}, and keys are case sensitive`;
  return { ...found, path: formatPlace(['metadata', ...at]), message: found.message + hint };
}
