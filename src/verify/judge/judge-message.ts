/** A message is shown to the engine as responses: one whose body is the contents, and one whose body is the metadata. */
import { mismatch, type Mismatch } from '../../core/match/mismatch';
import { contentsAsBody, contentTypeIn, isContentTypeKey } from '../../core/pact/message';
import type { ExpectedMessage, Message } from '../../core/pact/model';
import type { Layer } from '../../core/schema/layer';
import type { ResponseJudge } from '../../engine/responses/response-judge';
import { isHeaderText, judgeMetadata, OK } from './judge-metadata';
import { judgeResponse } from './judge-response';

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
  const aboutContents = inContents.flatMap((found) => {
    if (found.path.startsWith('$')) return found;
    // All else that the engine can find is the content type.
    return isTypeReported ? [] : { ...found, path: typePath };
  });
  return [...inMetadata, ...aboutContents];
}

/** The checks of one part, as checks of a body. */
function layerFor(part: string, layer: Layer | undefined): Layer | undefined {
  const checks = layer?.response?.filter(({ at }) => at[0] === part);
  return checks && { version: 1, response: checks.map((check) => ({ ...check, at: ['body', ...check.at.slice(1)] })) };
}
