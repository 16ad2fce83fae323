/** The places of which a pact does not say what the consumer reads there, and what its author can do about each. */

export interface Unknown {
  /** Completes "may read it below $.x, where …". */
  reason: string;
  advice?: string;
  /** The example only happens to show nothing here, so another example or an OpenAPI document may fill it in. */
  isBlank?: boolean;
}

const SHOW_IT = 'A consumer can say what it reads below a null or an empty value with a schema(), or a fuller example.';
const NAME_THEM = 'A consumer whose schema takes any field can list those that it reads, and drop the others.';

export const UNKNOWN = {
  null: { reason: 'the example is null', advice: SHOW_IT, isBlank: true },
  emptyList: { reason: 'the example is an empty list', advice: SHOW_IT, isBlank: true },
  emptyObject: { reason: 'the example is an object with any content', advice: SHOW_IT },
  anyContent: { reason: 'the schema takes any content', advice: NAME_THEM },
  anyKey: { reason: 'any key may be read', advice: NAME_THEM },
  jsonInText: {
    reason: 'a string holds JSON',
    advice: 'A consumer can say what it reads from JSON in a string with jsonString().',
  },
  encodedJson: { reason: 'a string holds JSON in base64' },
  parsedText: {
    reason: 'code reads a string that no example shows',
    advice: 'A consumer can show what a string holds by giving it a value in an example.',
  },
  lostSchemas: {
    reason: "the pact was recorded as V3, without the consumer's schemas",
    advice: 'A pact keeps its schemas when it is recorded as V4.',
  },
  unshownBody: { reason: 'the request has a content type, and the pact does not show its body' },
  xml: { reason: 'XML cannot be read' },
  graphQL: { reason: 'a GraphQL query cannot be read in full' },
  persistedQuery: { reason: 'a persisted GraphQL query does not show what it selects' },
  unreadableSchema: { reason: 'the schema cannot be read in full' },
  subtypes: { reason: 'a subtype may add fields' },
} satisfies Record<string, Unknown>;
