import { own, withPlainNumbers, type Json, type JsonObject } from '../../support/json';
import { contentTypeIn, isContentTypeKey, mediaType } from '../pact/body/media-type';
import type { ExpectedMessage, Message } from '../pact/model';
import { matchSchemas } from '../schema/judge';
import type { Check } from '../schema/layer';
import { isSameFormat } from './body';
import { Content } from './body/content';
import { withinBudget } from './budget';
import { compare } from './compare';
import {
  compareBody,
  compileExpectedBody,
  fieldIn,
  withAnyValues,
  type ExpectedBody,
  type MatchContext,
} from './expected-body';
import { withPlainNames } from './fields';
import { isSameMediaType } from './headers';
import { compareIdleRules } from './idle-rules';
import { readAllRules, readKeyedRules } from './matchers';
import { MismatchReport, mismatch, show, showPath } from './mismatch';
import type { IdleRule } from './tree';
import { Compiler, isExact, type Node } from './tree';

export interface MessageTree {
  metadata: Node;
  /** Undefined if the contents are not looked at. */
  body?: ExpectedBody;
  checks: Check[];
  idleRules: IdleRule[];
}

/** Throws `Unsupported` for a rule that cannot be read. */
export function messageTree({ contents, metadata, rules }: ExpectedMessage, context: MatchContext = {}): MessageTree {
  readAllRules(rules, 'a message');
  return withinBudget(contents?.bytes.length ?? 0, () => {
    const compiler = new Compiler();
    const metadataRules = withAnyValues(
      withPlainNames(readKeyedRules(rules.metadata), Object.keys(metadata)),
      'metadata',
      context,
    );
    const example = contents && new Content(contents.bytes, contents.contentType);
    return {
      metadata: compiler.node(metadata, compiler.scopeOf('metadata', metadataRules)),
      body: compileExpectedBody(example, rules.body, context, compiler),
      checks: context.checks ?? [],
      idleRules: compiler.idleRules,
    };
  });
}

export function matchMessage({ metadata, body, checks, idleRules }: MessageTree, actual: Message): MismatchReport {
  const contentType = contentTypeIn(actual.metadata) ?? actual.contents?.contentType;
  const sent = actual.contents && new Content(actual.contents.bytes, contentType ?? body?.example.contentType);
  const content = sent && body?.tree?.format === 'json' ? withoutSchemaId(sent, body.example) : sent;
  return withinBudget(content?.bytes.length ?? 0, () => {
    const report = new MismatchReport();
    const seen = compareMetadata(metadata, actual, report);
    const typeKey = [...(metadata.members?.keys() ?? [])].map(String).find(isContentTypeKey) ?? 'contentType';
    const typePath = showPath([typeKey], 'metadata');
    const [wanted, found] = [body?.tree && body.tree.format !== 'file' ? body.example.type : '', content?.type];
    if (wanted && found && content?.bytes.length && !isSameFormat(wanted, found)) {
      if (!report.mismatches.some(({ path }) => path === typePath))
        report.add(() => mismatch('wrong-value', typePath, show(wanted), contentType, wanted));
    } else if (body !== undefined) compareBody(body, content, { isRequest: false }, report);
    compareIdleRules(idleRules, { metadata: seen, body: content }, report);
    if (checks.length === 0) return report;
    const texts = (_part: unknown, name: string): string[] => fieldIn(content, name);
    const isJson = body?.tree?.format === 'json';
    report.mergeWith(matchSchemas(checks, { body: content, isJson, metadata: withPlainNumbers(seen), texts }));
    return report;
  });
}

/** Kafka's schema registry puts a zero byte and four of a schema's id before the JSON. The pact must name its type. */
function withoutSchemaId(sent: Content, example: Content): Content {
  const isFramed = example.type === 'application/vnd.schemaregistry.v1+json' && sent.bytes[0] === 0;
  return isFramed ? new Content(sent.bytes.subarray(5), sent.contentType) : sent;
}

/** For all that a provider sends in one interaction: one message, or each of the replies. */
export function matchReplies(trees: readonly MessageTree[], actual: readonly Message[]): MismatchReport {
  const report = new MismatchReport();
  if (actual.length !== trees.length)
    report.add(() => mismatch('wrong-length', 'replies', `${trees.length} replies`, actual.length));
  for (const [index, tree] of actual.length === trees.length ? trees.entries() : []) {
    const { mismatches, more } = matchMessage(tree, actual[index] ?? { metadata: {} });
    const prefix = trees.length === 1 ? '' : `replies[${index}].`;
    for (const found of mismatches) report.add(() => ({ ...found, path: prefix + found.path }));
    report.more += more;
  }
  return report;
}

/** Gives the metadata as it was judged. */
function compareMetadata({ members }: Node, actual: Message, report: MismatchReport): JsonObject {
  const seen = new Map(Object.entries(actual.metadata));
  for (const [name, node] of members ?? []) {
    const key = String(name);
    const value = isContentTypeKey(key) ? contentTypeUnder(key, node.example, actual) : own(actual.metadata, key);
    if (value !== undefined) seen.set(key, value);
    const areTypes =
      isContentTypeKey(key) && isExact(node) && typeof node.example === 'string' && typeof value === 'string';
    if (areTypes && isSameMediaType(node.example as string, value)) continue;
    const before = report.mismatches.length;
    // A value with no rule is equal as a whole, so an object in it may have no further fields.
    compare(
      node,
      value,
      { isRequest: node.matchers.length === 0, nameOf: (at) => showPath([key, ...at], 'metadata') },
      report,
    );
    const otherCase =
      value === undefined ? [...seen.keys()].find((other) => other.toLowerCase() === key.toLowerCase()) : undefined;
    const missing = report.mismatches[before];
    if (otherCase !== undefined && missing !== undefined && !isContentTypeKey(otherCase))
      missing.message += `. The message has ${JSON.stringify(otherCase)}, and keys are case sensitive`;
  }
  return Object.fromEntries(seen);
}

const PLAIN_TYPES = ['application/json', 'text/plain', 'application/octet-stream'];

/** Pact's tools add a `contentType` of their own to say how the contents are written, so no producer has to send that. */
function contentTypeUnder(key: string, wanted: Json, { metadata, contents }: Message): Json | undefined {
  const sent = Object.hasOwn(metadata, key) ? metadata[key] : contentTypeIn(metadata);
  if (sent !== undefined || key !== 'contentType' || typeof wanted !== 'string') return sent;
  const isPlain = PLAIN_TYPES.includes(mediaType(wanted)) && !/;(?!\s*charset=)/i.test(wanted);
  return isPlain && mediaType(contents?.contentType ?? wanted) === mediaType(wanted) ? wanted : contents?.contentType;
}
