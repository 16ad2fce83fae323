import { matchMessage, messageTree } from '../../core/match/message';
import { contentTypeIn, isContentTypeKey, kindOf } from '../../core/pact/body/media-type';
import type { Body, ExpectedMessage, Message } from '../../core/pact/model';
import { allOf, under } from '../../core/pact/rules';
import type { Check } from '../../core/schema/layer';
import { isObject } from '../../support/json';
import { formatPath, isAddressable } from '../../support/json-path';
import { bytesOf, compileBody } from './compile-body';
import { checkKeys } from './compile-http';
import { entriesOf } from './compile-text';
import { compileValue } from './compile-value';
import { descend, hasMatcher, isMatcher, isSchemaValue, refuse, type Compiled, type Context } from './compiled';
import { checkOwnRules, OWN } from './own-rules';
import { withRawRules, type RawRules } from './raw-rules';

export interface MessageTemplate<Contents = unknown, Metadata = object> {
  /** JSON, a string or bytes. A content type in the metadata says how it is written. */
  contents: Contents;
  metadata?: Metadata;
}

export interface CompiledMessage {
  expected: ExpectedMessage;
  /** What the consumer's handler gets. */
  example: Message & { contents: Body };
  isBinary: boolean;
  checks: Check[];
}

const CONTENTS: Context = { root: 'message.contents', medium: 'json', side: 'response' };
const METADATA: Context = { ...CONTENTS, root: 'message.metadata' };

export interface MessageDetails {
  /** How the contents are written, where the metadata need not say it. */
  contentType?: string;
  raw?: RawRules[];
  /** The consumer sends it, in request-and-reply. */
  isRequest?: boolean;
}

export function compileMessage(template: MessageTemplate, details: MessageDetails = {}): CompiledMessage {
  checkKeys('message', template, ['contents', 'metadata']);
  const values = entriesOf(template.metadata ?? {}, METADATA).map(([key, value]) => ({
    key,
    ...compileMetadataValue(key, value),
  }));
  const metadata = Object.fromEntries(values.map(({ key, example }) => [key, example]));
  const isBinary = bytesOf(template.contents) !== undefined;
  const contentType = details.contentType ?? contentTypeIn(metadata);
  if (template.contents === undefined) throw refuse(CONTENTS, "is missing. For a message with none, give ''");
  if (!isBinary) checkWritable(template.contents, contentType);

  const context: Context = details.isRequest ? { ...CONTENTS, side: 'request' } : CONTENTS;
  const { body, served = body, rules, generators, checks } = compileBody(template.contents, contentType, context);
  const metadataRules = values
    .filter((value) => value.rules.length > 0)
    .map((value) => [ruleKeyOf(value.key), allOf(value.rules.flatMap(({ matchers }) => matchers))] as const);
  const expected: ExpectedMessage = {
    contents: body,
    metadata: Object.fromEntries(values.map(({ key, stored }) => [key, stored])),
    rules: withRawRules({ body: rules, metadata: Object.fromEntries(metadataRules) }, details.raw ?? []),
    generators: details.isRequest ? { body: generators } : {},
  };
  checkOwnRules('message', () => matchMessage(messageTree(expected, OWN), expected));
  return {
    expected,
    example: { contents: served, metadata },
    isBinary,
    checks: [
      ...under(
        'metadata',
        values.flatMap((value) => under(value.key, value.checks)),
      ),
      ...under('body', checks),
    ],
  };
}

function checkWritable(contents: unknown, contentType: string | undefined): void {
  const kind = kindOf(contentType);
  const isText = typeof (isMatcher(contents) ? contents.value : contents) === 'string';
  if (kind === 'multipart' || (kind === 'form' && !isText))
    throw refuse(CONTENTS, `cannot be written as ${contentType}. Give the encoded bytes as a Buffer`);
}

/** Other verifiers try a rule on a metadata value as a whole, and never look for one inside it. */
function compileMetadataValue(key: string, template: unknown): Compiled {
  const context = descend(METADATA, key);
  const compiled = compileValue(template, context);
  const { example, rules } = compiled;
  if (isContentTypeKey(key) && (typeof example !== 'string' || !/^[ -~]+\/[ -~]+$/.test(example)))
    throw refuse(context, 'must be a content type, such as "application/json"');
  if (rules.length > 0 && !isAddressable(key)) throw refuse(context, 'has a key that no Pact matcher can name');

  const isCollection = Array.isArray(example) || isObject(example);
  if (isCollection && isSchemaValue(template) && !hasMatcher(template.example))
    return {
      ...compiled,
      stored: Array.isArray(example) ? [] : {},
      rules: [{ at: [], matchers: [{ match: 'type' }] }],
    };
  if (rules.some(({ at }) => at.length > 0))
    throw refuse(context, 'has a matcher inside it. Give the whole value one matcher, or one schema() of plain values');
  return compiled;
}

/** Pact JVM looks for the bare key, which the Rust engine reads as a path. */
function ruleKeyOf(key: string): string {
  return /^[A-Za-z][\w-]*$/.test(key) ? key : formatPath([key]);
}
