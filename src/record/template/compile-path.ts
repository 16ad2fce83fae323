import { encodeComponent, encodePath } from '../../core/pact/model';
import { fillTemplate, placeholdersOf } from '../../core/pact/path-template';
import { allOf, escapeRegex, under } from '../../core/pact/rules';
import type { JsonSchema } from '../../core/schema/json-schema';
import type { Check } from '../../core/schema/layer';
import type { JsonObject } from '../../support/json';
import { compileOneText, entriesOf, type CompiledText } from './compile-text';
import { descend, refuse, type Context } from './compiled';

export interface CompiledPath {
  path: string;
  /** The path with its placeholders, if it has any. */
  template?: string;
  rule?: JsonObject;
  generator?: JsonObject;
  checks: Check[];
}

const PATH: Context = { root: 'request.path', medium: 'text', side: 'request' };
const PARAMS: Context = { ...PATH, root: 'request.params' };

export function compilePath(path: unknown, params: unknown): CompiledPath {
  const { text, matchers, generator, checks } = compileOneText(path, PATH);
  if (!text.startsWith('/')) throw refuse(PATH, `must start with "/", but is ${JSON.stringify(text)}`);
  if (/[?#]/.test(text)) throw refuse(PATH, 'holds a "?" or "#". Put the query under request.query');
  if (params !== undefined || placeholdersOf(text).length > 0) {
    if (matchers.length > 0) throw refuse(PATH, 'has placeholders, so its matchers go under request.params');
    return compileTemplate(text, params ?? {});
  }
  const rule =
    matchers.length > 0 ? allOf(matchers.map((matcher) => keptToItsRoute(matcher, generator, text))) : undefined;
  return { path: encodePath(text), rule, generator, checks: under('path', checks) };
}

/** pact-js's `fromProviderState` comes with a `type` rule, under which the client could call any path at all. */
function keptToItsRoute(matcher: JsonObject, generator: JsonObject | undefined, example: string): JsonObject {
  if (matcher.match !== 'type' || typeof generator?.expression !== 'string') return matcher;
  const literals = generator.expression.split(/\$\{[^}]*\}/).map((text) => escapeRegex(encodePath(text)));
  const regex = ['[^/]+', '.*']
    .map((value) => literals.join(value))
    .find((source) => new RegExp(`^${source}$`).test(encodePath(example)));
  return regex === undefined ? matcher : { match: 'regex', regex };
}

type Param = CompiledText & { text: string };

function compileTemplate(template: string, params: unknown): CompiledPath {
  const compiled = new Map(
    entriesOf(params, PARAMS).map(([name, value]) => [
      name,
      withRegexOnDecodedText(compileOneText(value, descend(PARAMS, name))),
    ]),
  );
  const unused = [...compiled.keys()].find((name) => !placeholdersOf(template).includes(name));
  if (unused !== undefined) throw refuse(descend(PARAMS, unused), `has no {${unused}} in the path`);

  const fill = (literal: (text: string) => string, param: (value: Param, name: string) => string): string =>
    fillTemplate(
      template,
      (text) => literal(encodePath(text)),
      (name) => {
        const value = compiled.get(name);
        if (value === undefined) throw refuse(PATH, `has {${name}}, but request.params has no such value`);
        return param(value, name);
      },
    );
  const example = ({ text }: Param): string => encodeComponent(text);
  const expression = (value: Param): string => {
    const stateExpression = value.generator?.expression;
    return typeof stateExpression === 'string' ? stateExpression : example(value);
  };

  const path = fill(String, example);
  const pattern = fill(escapeRegex, patternOf);
  const generated = fill(String, expression);
  return {
    path,
    template: fill(String, (_, name) => `{${name}}`),
    rule: pattern === escapeRegex(path) ? undefined : allOf([{ match: 'regex', regex: pattern }]),
    generator: generated === path ? undefined : { type: 'ProviderState', expression: generated },
    checks: [...compiled].flatMap(([name, { checks }]) => under('params', under(name, checks))),
  };
}

/** Other tools' rules see the path with its percent-encoding. Where that changes the example, the second layer takes over. */
function withRegexOnDecodedText(param: Param): Param {
  const {
    text,
    matchers: [first],
    checks,
  } = param;
  if (typeof first?.regex !== 'string' || checks.length > 0 || encodeComponent(text) === text) return param;
  const schema: JsonSchema = { type: 'string', pattern: `^(?:${first.regex})$` };
  return { ...param, checks: [{ at: [], schema, example: text }] };
}

function patternOf({ text, matchers, checks }: Param, name: string): string {
  const [first] = matchers;
  if (first === undefined || first.match === 'equality') return escapeRegex(encodeComponent(text));
  if (first.match === 'regex' && checks.length === 0 && typeof first.regex === 'string') {
    return `(?:${first.regex.replace(/^\^|(?<!\\)\$$/g, '')})`;
  }
  if (first.match === 'integer') return '-?\\d+';
  // The second layer checks a schema here, because it sees the value without its percent-encoding.
  if (first.match === 'type' || checks.length > 0) return '[^/]+';
  throw refuse(descend(PARAMS, name), 'must be a plain value, fromState(), schema(), like(), integer() or regex()');
}
