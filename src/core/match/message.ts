import { own, withPlainNumbers, type Json, type JsonObject } from '../../support/json';
import { mediaType } from '../pact/body/media-type';
import { contentTypeIn, isContentTypeKey } from '../pact/message';
import type { ExpectedMessage, Message } from '../pact/model';
import { schemaFindings } from '../schema/judge';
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
  type Origin,
} from './expected-body';
import { withPlainNames } from './fields';
import { isSameMediaType } from './headers';
import { compareIdleRules } from './idle-rules';
import { readAllRules, readKeyedRules } from './matchers';
import { Findings, mismatch, show, showPath } from './mismatch';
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
export function messageTree({ contents, metadata, rules }: ExpectedMessage, origin: Origin = {}): MessageTree {
  readAllRules(rules, 'a message');
  return withinBudget(contents?.bytes.length ?? 0, () => {
    const compiler = new Compiler();
    const metadataRules = withAnyValues(
      withPlainNames(readKeyedRules(rules.metadata), Object.keys(metadata)),
      'metadata',
      origin,
    );
    const example = contents && new Content(contents.bytes, contents.contentType);
    return {
      metadata: compiler.node(metadata, compiler.reachOf('metadata', metadataRules)),
      body: compileExpectedBody(example, rules.body, origin, compiler),
      checks: origin.checks ?? [],
      idleRules: compiler.idleRules,
    };
  });
}

export function matchMessage({ metadata, body, checks, idleRules }: MessageTree, actual: Message): Findings {
  const contentType = contentTypeIn(actual.metadata) ?? actual.contents?.contentType;
  const sent = actual.contents && new Content(actual.contents.bytes, contentType ?? body?.example.contentType);
  const content = sent && body?.tree?.format === 'json' ? withoutSchemaId(sent, body.example) : sent;
  return withinBudget(content?.bytes.length ?? 0, () => {
    const findings = new Findings();
    const seen = compareMetadata(metadata, actual, findings);
    const typeKey = [...(metadata.members?.keys() ?? [])].map(String).find(isContentTypeKey) ?? 'contentType';
    const typePath = showPath([typeKey], 'metadata');
    const [wanted, found] = [body?.tree && body.tree.format !== 'file' ? body.example.type : '', content?.type];
    if (wanted && found && content?.bytes.length && !isSameFormat(wanted, found)) {
      if (!findings.mismatches.some(({ path }) => path === typePath))
        findings.add(() => mismatch('wrong-value', typePath, show(wanted), contentType, wanted));
    } else if (body !== undefined) compareBody(body, content, { isRequest: false }, findings);
    compareIdleRules(idleRules, { metadata: seen, body: content }, findings);
    if (checks.length === 0) return findings;
    const texts = (_part: unknown, name: string): string[] => fieldIn(content, name);
    const isJson = body?.tree?.format === 'json';
    findings.mergeWith(schemaFindings(checks, { body: content, isJson, metadata: withPlainNumbers(seen), texts }));
    return findings;
  });
}

/** Kafka's schema registry puts a zero byte and four of a schema's id before the JSON. The pact must name its type. */
function withoutSchemaId(sent: Content, example: Content): Content {
  const isFramed = example.type === 'application/vnd.schemaregistry.v1+json' && sent.bytes[0] === 0;
  return isFramed ? new Content(sent.bytes.subarray(5), sent.contentType) : sent;
}

/** For all that a provider sends in one interaction: one message, or each of the replies. */
export function matchReplies(trees: readonly MessageTree[], actual: readonly Message[]): Findings {
  const findings = new Findings();
  if (actual.length !== trees.length)
    findings.add(() => mismatch('wrong-length', 'replies', `${trees.length} replies`, actual.length));
  for (const [index, tree] of actual.length === trees.length ? trees.entries() : []) {
    const { mismatches, more } = matchMessage(tree, actual[index] ?? { metadata: {} });
    const prefix = trees.length === 1 ? '' : `replies[${index}].`;
    for (const found of mismatches) findings.add(() => ({ ...found, path: prefix + found.path }));
    findings.more += more;
  }
  return findings;
}

/** Gives the metadata as it was judged. */
function compareMetadata({ members }: Node, actual: Message, findings: Findings): JsonObject {
  const seen = new Map(Object.entries(actual.metadata));
  for (const [name, node] of members ?? []) {
    const key = String(name);
    const value = isContentTypeKey(key) ? contentTypeUnder(key, node.example, actual) : own(actual.metadata, key);
    if (value !== undefined) seen.set(key, value);
    const areTypes =
      isContentTypeKey(key) && isExact(node) && typeof node.example === 'string' && typeof value === 'string';
    if (areTypes && isSameMediaType(node.example as string, value)) continue;
    const before = findings.mismatches.length;
    // A value with no rule is equal as a whole, so an object in it may have no further fields.
    compare(
      node,
      value,
      { isRequest: node.matchers.length === 0, nameOf: (at) => showPath([key, ...at], 'metadata') },
      findings,
    );
    const twin =
      value === undefined ? [...seen.keys()].find((other) => other.toLowerCase() === key.toLowerCase()) : undefined;
    const missing = findings.mismatches[before];
    if (twin !== undefined && missing !== undefined && !isContentTypeKey(twin))
      missing.message += `. The message has ${JSON.stringify(twin)}, and keys are case sensitive`;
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
