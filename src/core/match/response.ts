import { headerValues, type ActualResponse, type HttpResponse } from '../pact/model';
import { matchSchemas } from '../schema/judge';
import type { Check } from '../schema/layer';
import { isSameFormat } from './body';
import { Content } from './body/content';
import { withinBudget } from './budget';
import { compare } from './compare';
import { compareBody, compileExpectedBody, fieldIn, type ExpectedBody, type MatchContext } from './expected-body';
import { compareHeaders, compileHeaders, isPlain, type HeaderTree } from './headers';
import { compareIdleRules } from './idle-rules';
import { readAllRules, readKeyedRules, readRule } from './matchers';
import { MismatchReport, mismatch, show } from './mismatch';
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
export function responseTree(response: HttpResponse, context: MatchContext = {}): ResponseTree {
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
      body: compileExpectedBody(Content.of(response), rules.body, context, compiler),
      checks: context.checks ?? [],
      takesAnyJson: context.recordedAs !== undefined && response.status >= 400 && headers.some(isAdded),
      idleRules: compiler.idleRules,
    };
  });
}

export function statusNode({ status, rules }: HttpResponse): Node {
  return Compiler.single(status, readRule(rules.status));
}

export function acceptsStatus(status: Node, actual: number, report?: MismatchReport): boolean {
  return compare(status, actual, { isRequest: false, nameOf: () => 'status' }, report);
}

const MAX_SHOWN_BYTES = 200;

export function matchResponse(tree: ResponseTree, actual: ActualResponse): MismatchReport {
  const content = Content.of(actual);
  return withinBudget(content?.bytes.length ?? 0, () => {
    const report = new MismatchReport();
    // Under another status the body is another document, and its differences would bury the one that matters.
    if (!acceptsStatus(tree.status, actual.status, report)) return withStartOf(content, report);

    const { body, checks } = tree;
    const isOtherJson = tree.takesAnyJson && content?.type.endsWith('+json');
    compareHeaders(
      isOtherJson ? tree.headers.filter(({ name }) => name !== 'Content-Type') : tree.headers,
      actual.headers,
      report,
    );
    if (body !== undefined && compareBodyType(tree, content, report))
      compareBody(body, content, { isRequest: false }, report);
    compareIdleRules(tree.idleRules, { headers: actual.headers, body: content }, report);
    if (checks.length === 0) return report;
    const texts = (part: unknown, name: string): string[] =>
      part === 'body' ? fieldIn(content, name) : (headerValues(actual.headers, name) ?? []);
    report.mergeWith(matchSchemas(checks, { body: content, isJson: body?.tree?.format === 'json', texts }));
    return report;
  });
}

function withStartOf(content: Content | undefined, report: MismatchReport): MismatchReport {
  if (content === undefined || !/json|^text\//.test(content.type)) return report;
  const start = new Content(content.bytes.subarray(0, MAX_SHOWN_BYTES)).text.replace(/\s+/g, ' ');
  const ellipsis = content.bytes.length > MAX_SHOWN_BYTES ? '…' : '';
  for (const found of report.mismatches) found.message += `, with the body ${start}${ellipsis}`;
  return report;
}

/** If the contract has no Content-Type header, its example gives the format. False if the body is of another one. */
export function compareBodyType(
  { headers, body }: Pick<ResponseTree, 'headers' | 'body'>,
  actual: Content | undefined,
  report: MismatchReport,
): boolean {
  if (body?.tree === undefined || body.tree.format === 'file' || !actual?.type || !actual.bytes.length) return true;
  const wanted = body.example.type || (body.tree.format === 'json' ? 'application/json' : '');
  if (wanted === '' || isSameFormat(wanted, actual.type) || headers.some(({ name }) => /^content-type$/i.test(name)))
    return true;
  return report.add(() => mismatch('wrong-value', 'header.Content-Type', show(wanted), actual.contentType, wanted));
}
