import { headerValues, type HttpInteraction, type HttpMessage, type Pact } from '../../core/pact/model';
import { HandfastError } from '../../support/errors';
import { likelyType } from './content-types';
import { keysOf, type Located, type OpenApiDocument } from './document';
import type { Finding } from './finding';
import { step } from './references';

/** How OpenAPI 3.2 describes the items of a stream, such as server-sent events or JSON lines. */
const STREAM_KEYS = ['itemSchema', 'itemEncoding', 'prefixEncoding'];

/** A stream's items are not compared, so a pact that has such a body gets no pass. */
export function streamFindings(document: OpenApiDocument, { consumer, interactions }: Pact): Finding[] {
  return interactions.flatMap((interaction, interactionIndex) =>
    (interaction.kind === 'http' ? streamsOf(document, interaction) : []).map(({ side, node }) => ({
      severity: 'unchecked' as const,
      code: 'unsupported-openapi',
      message: 'The document describes this body as a stream of items, which are not compared. Replay the pact.',
      consumer,
      interaction: interaction.description,
      interactionIndex,
      pactPlace: `${side}.body`,
      documentPlace: String(node.place),
    })),
  );
}

function streamsOf(
  document: OpenApiDocument,
  { request, response }: HttpInteraction,
): { side: string; node: Located }[] {
  const find = (side: string, message: HttpMessage, owner: Located): { side: string; node: Located }[] => {
    if (!message.body?.bytes.length) return [];
    const listed = keysOf(document.child(owner, 'content'));
    const type = likelyType(listed, headerValues(message.headers, 'content-type')?.[0] ?? message.body.contentType);
    const media = (type === undefined ? listed : [type]).map((one) => document.child(owner, 'content', one));
    const nodes = media.flatMap((one) => STREAM_KEYS.map((key) => step(one, key)));
    const node = nodes.find(({ value }) => value !== undefined);
    return node === undefined ? [] : [{ side, node }];
  };
  try {
    const operation = document.findOperation(request.method, request.path);
    if (operation === undefined) return [];
    const key = document.responseKey(operation, response.status);
    return [
      ...find('request', request, step(operation.node, 'requestBody')),
      ...(key === undefined ? [] : find('response', response, document.child(operation.node, 'responses', key))),
    ];
  } catch (error) {
    // The comparison runs into the same fault, and reports it.
    if (error instanceof HandfastError) return [];
    throw error;
  }
}
