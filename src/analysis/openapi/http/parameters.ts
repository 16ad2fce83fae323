/** Whether a request sends the parameters that its operation has. */
import type { RequestTree } from '../../../core/match/request';
import { headerValues, toPairs, type HttpRequest, type MultiMap } from '../../../core/pact/model';
import { placeholdersOf } from '../../../core/pact/path-template';
import { HandfastError, resultOrError } from '../../../support/errors';
import { asText } from '../../../support/json';
import { checksAt } from '../compare/from-pact';
import type { OpenApiDocument } from '../document';
import { below, finding, renamingHint, type Draft } from '../finding';
import { isAspNet } from '../frameworks';
import { Budget } from '../limits';
import type { Located } from '../place';
import { decode, fieldsOf } from '../references';
import { armsOf } from '../schema/arms';
import type { Call } from './call';
import { compareParameter, NOTHING_SAID, readSent, type Said, type SentValue } from './parameter-value';
import { credentialsAskedBy, credentialsOf, type Credential } from './security';
import type { Pairs } from './styles';

/** OpenAPI describes these elsewhere, and says to ignore parameters of their names. */
const RESERVED_HEADERS = ['accept', 'content-type', 'authorization'];

export type Sent = Map<string, Pairs>;

/** What a request holds beside its path and body, by a parameter's `in`. */
export function sentBy(request: HttpRequest): Sent {
  const cookies = (headerValues(request.headers, 'cookie') ?? []).flatMap((header) => header.split(';'));
  return new Map<string, Pairs>([
    ['query', toPairs(request.query)],
    ['header', headerPairs(request.headers)],
    [
      'cookie',
      cookies.map((cookie) => cookie.trim().split(/=(.*)/s)).map(([name = '', text = '']) => [name, decode(text)]),
    ],
  ]);
}

export function headerPairs(headers: MultiMap): Pairs {
  return Object.entries(headers).map(([name, values]) => [name.toLowerCase(), values.join(', ')]);
}

interface Parameter {
  node: Located;
  where: string;
  /** As it is sent, which for a header is in lower case. */
  name: string;
  /** As the document spells it. */
  listedAs: string;
  read: () => SentValue;
}

function parametersOf({ document, operation, values }: Call, sent: Sent): Parameter[] {
  const all = document.parameters(operation).map((node) => ({ ...(node.value as { in: string; name: string }), node }));
  const names = all.filter((one) => one.in === 'query').map(({ name }) => name);
  return all.map(({ node, in: where, name: listedAs }) => {
    const there = where === 'path' ? [...values] : (sent.get(where) ?? []);
    const pairs = there.filter(([key]) => where !== 'query' || key === listedAs || !names.includes(key));
    const name =
      where === 'header'
        ? listedAs.toLowerCase()
        : where === 'query'
          ? spellingOf(document, listedAs, pairs)
          : listedAs;
    let value: SentValue | undefined;
    return { node, where, name, listedAs, read: () => (value ??= readSent(document, node, name, pairs, 'request')) };
  });
}

export function parameterFindings(call: Call, sent: Sent, tree: RequestTree | undefined): Draft[] {
  const parameters = parametersOf(call, sent);
  const before = call.earlier ? parametersOf(call.earlier, sent) : [];
  const findings = parameters.flatMap((parameter): Draft[] => {
    const { node, where, name, listedAs, read } = parameter;
    if (read().used.length === 0) return missingFindings(parameter);
    if (isReserved(where, name)) return [];
    const known = where === 'path' ? earlierNameOf(call, name) : name;
    const said = (key: string): Said => (where === 'path' ? saidOfPath(call, tree, key) : saidOf(tree, where, key));
    // An error in the earlier document must not keep this one from being compared.
    const earlier = resultOrError(() => before.find((other) => other.where === where && other.name === known)?.read());
    const found = compareParameter(read(), said, earlier instanceof HandfastError ? undefined : earlier);
    if (where === 'query' && name !== listedAs && !isAspNet(call.document)) {
      const message = `The consumer sends "${name}", and the document has "${listedAs}". Only some providers take a name in any case.`;
      found.push(finding('undecided', 'parameter-case', [], node.place, message));
    }
    // A finding keeps its place in the pact when the document groups its parameters in another way, or renames a placeholder.
    const isOwn = ({ at }: Draft): boolean => read().isSpread === true && at.length > 0;
    return found.flatMap((one) => below(isOwn(one) ? [where] : [where, where === 'path' ? known : listedAs], [one]));
  });
  return [...findings, ...unlistedFindings(call, sent, parameters, before)];
}

function isReserved(where: string, name: string): boolean {
  return where === 'header' && RESERVED_HEADERS.includes(name);
}

function earlierNameOf({ values, earlier }: Call, name: string): string {
  const names = earlier?.values.size === values.size ? [...earlier.values.keys()] : [];
  return names[[...values.keys()].indexOf(name)] ?? name;
}

function missingFindings({ node, where, name, listedAs, read }: Parameter): Draft[] {
  const { isSpread, schema } = read();
  if (fieldsOf(node).required !== true || where === 'path') return [];
  // springdoc requires the object that stands for paging, though each of its fields is optional.
  if (isSpread && armsOf([schema], new Budget()).some(({ required }) => required.length === 0)) return [];
  const message = `The document requires the ${nounFor(where)} "${listedAs}", which the consumer does not send.`;
  if (!isReserved(where, name)) return [finding('error', 'parameter-required', [where, listedAs], node.place, message)];
  // Generators write credentials in this way all the same.
  const found = finding('error', 'credentials-required', [where, listedAs], node.place, message);
  return name === 'authorization' ? [{ ...found, onlyIfNew: true }] : [];
}

function unlistedFindings(call: Call, sent: Sent, parameters: Parameter[], before: Parameter[]): Draft[] {
  const { document, operation, earlier } = call;
  // A provider that has stopped asking for credentials ignores them.
  const credentials = [document, ...(earlier ? [earlier.document] : [])].flatMap(credentialsOf);
  return ['query', 'header', 'cookie'].flatMap((where) => {
    const here = parameters.filter((parameter) => parameter.where === where);
    const unused = new Set(sent.get(where)?.map(([name]) => name));
    for (const [name] of here.flatMap(({ read }) => read().used)) unused.delete(name);
    const isAmong = (some: Credential[], name: string): boolean =>
      some.some((one) => one.where === where && (where === 'header' ? one.name.toLowerCase() : one.name) === name);
    const unsent = here
      .filter(({ read, name }) => read().used.length === 0 && !isReserved(where, name))
      .map(({ listedAs }) => listedAs);
    return [...unused].flatMap((name) => {
      const hint = renamingHint(name, unsent);
      const wasListed = before.some((other) => other.where === where && other.name === name);
      if (isAmong(wasListed ? credentialsAskedBy(call, sent) : credentials, name)) return [];
      // Documents leave out headers and cookies that a gateway or a framework deals with.
      const isGone = where === 'query' || wasListed;
      if (isReserved(where, name) || (!isGone && (hint === '' || earlier !== undefined))) return [];
      const message = `The consumer sends "${name}", but the document has no such ${nounFor(where)}.${hint}`;
      const place = operation.node.place.at('parameters');
      return finding(isGone ? 'error' : 'undecided', 'parameter-removed', [where, name], place, message);
    });
  });
}

function nounFor(where: string): string {
  return where === 'query' ? 'query parameter' : where;
}

/** ASP.NET lists a parameter by the name of its property, such as `PageSize`, and takes it in any case. */
function spellingOf(document: OpenApiDocument, name: string, pairs: Pairs): string {
  const alike = pairs.map(([key]) => key).filter((key) => key.toLowerCase() === name.toLowerCase());
  const [other] = alike;
  return other === undefined || alike.includes(name) || !(/^[A-Z]/.test(name) || isAspNet(document)) ? name : other;
}

function saidOf(tree: RequestTree | undefined, where: string, key: string): Said {
  if (tree === undefined || where === 'cookie') return NOTHING_SAID;
  const node =
    where === 'query'
      ? tree.query.members?.get(key)
      : tree.headers.find(({ name }) => name.toLowerCase() === key)?.field;
  return { node, checks: checksAt(tree.checks, where, key) };
}

/** The pact and the document each have their own name for a placeholder, so its segment has to tell. */
function saidOfPath({ operation, values, layer }: Call, tree: RequestTree | undefined, name: string): Said {
  const example = values.get(name);
  if (tree === undefined || example === undefined) return NOTHING_SAID;
  const segments = operation.template.split('/');
  const fromEnd = segments.findIndex((segment) => segment.includes(`{${name}}`)) - segments.length;
  const names = placeholdersOf(layer.path?.split('/').at(fromEnd) ?? '');
  const checks = checksAt(tree.checks, 'params')
    .filter((check) => names.includes(asText(check.at[0] as string)) && asText(check.example) === example)
    .map((check) => ({ ...check, at: [] }));
  if (checks.length > 0) return { node: undefined, checks };
  // A path has one pattern for all its segments. One that it does not spell out may be any text.
  const { node } = tree.path;
  const matchers = (node.alternatives ?? [node]).flatMap((one) => one.matchers);
  const patterns = matchers.flatMap((one) => (one.kind === 'regex' ? one.pattern.source : []));
  const own = patterns.map((source) =>
    source
      .replace(/\[\^\\?\/\]/g, '.')
      .replace(/\\(?=\W)|^\^|\$$/g, '')
      .split('/')
      .at(fromEnd),
  );
  if (own.every((pattern) => pattern === example)) return NOTHING_SAID;
  const kind = own.every((pattern) => /^(\\d|\[0-9\])(\+|\{[\d,]+\})$/.test(pattern ?? '')) ? 'integer' : 'type';
  return { node: { example, matchers: [{ kind }], isNamed: true }, checks: [] };
}
