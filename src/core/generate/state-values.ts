/** The `ProviderState` generator, whose expression takes its values from what the states returned. */
import { codedError } from '../../support/errors';
import { asText, ExactNumber, isObject, parseJson, type Json, type JsonObject } from '../../support/json';

export type StateValues = ReadonlyMap<string, unknown>;

/** Undefined for a generator of another kind. */
export function expressionOf({ type, expression }: JsonObject): string | undefined {
  if (type !== 'ProviderState' || typeof expression !== 'string') return undefined;
  // Pact JVM also takes a bare name.
  return namesIn(expression).length > 0 ? expression : `\${${expression}}`;
}

/** `escape` is for each value that becomes part of a longer text. */
export function evaluate(
  expression: string,
  dataType: Json | undefined,
  values: StateValues,
  escape?: (text: string) => string,
): Json {
  const name = escape === undefined ? soleName(expression) : undefined;
  const value =
    name === undefined
      ? fillExpression(expression, (part) => (escape ?? String)(asText(valueOf(part, values))))
      : valueOf(name, values);
  if (dataType === 'STRING') return asText(value);
  const isTyped = typeof dataType === 'string' && /^(INTEGER|DECIMAL|FLOAT|BOOLEAN)$/.test(dataType);
  return isTyped ? parseJson(asText(value), `The state value for ${expression}`) : value;
}

function valueOf(name: string, values: StateValues): Json {
  const value = values.get(name);
  if (value !== undefined) return toJson(value);
  const known =
    values.size === 0
      ? `They gave none. A state's set-up gives values by returning an object, such as { ${JSON.stringify(name)}: … }`
      : `They gave ${[...values.keys()].join(', ')}`;
  throw codedError('missing-state-value', `The request needs the value "${name}" from its states. ${known}.`);
}

function toJson(value: unknown): Json {
  if (typeof value === 'bigint') return new ExactNumber(value.toString());
  if (value instanceof ExactNumber) return value;
  if (Array.isArray(value)) return value.map(toJson);
  if (isObject(value) && typeof value.toJSON !== 'function') {
    return Object.fromEntries(
      Object.entries(value).flatMap(([key, member]) => (member === undefined ? [] : [[key, toJson(member)]])),
    );
  }
  return JSON.parse(JSON.stringify(value) ?? 'null') as Json;
}

const REFERENCE = /\$\{([^}]*)\}/g;

/** The names of the state values in an expression such as `/orders/${orderId}`. */
export function namesIn(expression: string): string[] {
  return [...expression.matchAll(REFERENCE)].map(([, name = '']) => name);
}

/** The name, if the expression is one value and nothing else. Such a value keeps its JSON type. */
function soleName(expression: string): string | undefined {
  const [name] = namesIn(expression);
  return expression === `\${${name}}` ? name : undefined;
}

export function fillExpression(expression: string, textOf: (name: string) => string): string {
  return expression.replace(REFERENCE, (_, name: string) => textOf(name));
}
