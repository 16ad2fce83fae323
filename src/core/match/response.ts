import { headerValues, type ActualResponse, type HttpResponse } from '../pact/model';
import { schemaFindings } from '../schema/judge';
import type { Check } from '../schema/layer';
import { isSameFormat } from './body';
import { Content } from './body/content';
import { withinBudget } from './budget';
import { compare } from './compare';
import { compareBody, compileExpectedBody, fieldIn, type ExpectedBody, type Origin } from './expected-body';
import { compareHeaders, compileHeaders, isPlain, type HeaderTree } from './headers';
import { compareIdleRules } from './idle-rules';
import { readAllRules, readKeyedRules, readRule } from './matchers';
import { Findings, mismatch, show } from './mismatch';
import type { IdleRule } from './tree';
import { Compiler, type Node } from './tree';

export interface ResponseTree {
  status: Node;
  headers: HeaderTree[];
  /** Undefined if the body is not looked at. */
  body?: ExpectedBody;
  checks: Check[];
  /** It is an error whose content type the consumer's test left unsaid, so any type of JSON will do. */
  takesAnyJson: boolean;
  idleRules: IdleRule[];
}

/** Throws `Unsupported` for a rule that cannot be read. */
export function responseTree(response: HttpResponse, origin: Origin = {}): ResponseTree {
  const { rules } = response;
  readAllRules(rules, 'a response');
  return withinBudget(response.body?.bytes.length ?? 0, () => {
    const compiler = new Compiler();
    const headers = compileHeaders(response.headers, readKeyedRules(rules.header), compiler);
    // Handfast adds this header where the test names none. Where the test names it on an error, it writes a rule too.
    const isAdded = ({ name, field }: HeaderTree): boolean =>
      name === 'Content-Type' &&
      field.matchers.length === 0 &&
      isPlain(field) &&
      show(field.example) === '["application/json"]';
    return {
      status: statusNode(response),
      headers,
      body: compileExpectedBody(Content.of(response), rules.body, origin, compiler),
      checks: origin.checks ?? [],
      takesAnyJson: origin.recordedAs !== undefined && response.status >= 400 && headers.some(isAdded),
      idleRules: compiler.idleRules,
    };
  });
}

export function statusNode({ status, rules }: HttpResponse): Node {
  return Compiler.single(status, readRule(rules.status));
}

export function acceptsStatus(status: Node, actual: number, findings?: Findings): boolean {
  return compare(status, actual, { isRequest: false, nameOf: () => 'status' }, findings);
}

const MAX_SHOWN_BYTES = 200;

export function matchResponse(tree: ResponseTree, actual: ActualResponse): Findings {
  const content = Content.of(actual);
  return withinBudget(content?.bytes.length ?? 0, () => {
    const findings = new Findings();
    // Under another status the body is another document, and its differences would bury the one that matters.
    if (!acceptsStatus(tree.status, actual.status, findings)) return withStartOf(content, findings);

    const { body, checks } = tree;
    const isOtherJson = tree.takesAnyJson && content?.type.endsWith('+json');
    compareHeaders(
      isOtherJson ? tree.headers.filter(({ name }) => name !== 'Content-Type') : tree.headers,
      actual.headers,
      findings,
    );
    if (body !== undefined && compareBodyType(tree, content, findings))
      compareBody(body, content, { isRequest: false }, findings);
    compareIdleRules(tree.idleRules, { headers: actual.headers, body: content }, findings);
    if (checks.length === 0) return findings;
    const texts = (part: unknown, name: string): string[] =>
      part === 'body' ? fieldIn(content, name) : (headerValues(actual.headers, name) ?? []);
    findings.mergeWith(schemaFindings(checks, { body: content, isJson: body?.tree?.format === 'json', texts }));
    return findings;
  });
}

function withStartOf(content: Content | undefined, findings: Findings): Findings {
  if (content === undefined || !/json|^text\//.test(content.type)) return findings;
  const start = new Content(content.bytes.subarray(0, MAX_SHOWN_BYTES)).text.replace(/\s+/g, ' ');
  const ellipsis = content.bytes.length > MAX_SHOWN_BYTES ? '…' : '';
  for (const found of findings.mismatches) found.message += `, with the body ${start}${ellipsis}`;
  return findings;
}

/** Where no header says it, the example's own type does. False if the body is of another format, and not worth reading. */
export function compareBodyType(
  { headers, body }: Pick<ResponseTree, 'headers' | 'body'>,
  actual: Content | undefined,
  findings: Findings,
): boolean {
  if (body?.tree === undefined || body.tree.format === 'file' || !actual?.type || !actual.bytes.length) return true;
  const wanted = body.example.type || (body.tree.format === 'json' ? 'application/json' : '');
  if (wanted === '' || isSameFormat(wanted, actual.type) || headers.some(({ name }) => /^content-type$/i.test(name)))
    return true;
  return findings.add(() => mismatch('wrong-value', 'header.Content-Type', show(wanted), actual.contentType, wanted));
}
