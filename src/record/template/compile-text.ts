import type { MultiMap } from '../../core/pact/model';
import { allOf, under } from '../../core/pact/rules';
import type { Check } from '../../core/schema/layer';
import { asText, canonicalJson, isObject, type Json, type JsonObject } from '../../support/json';
import { compileValue } from './compile-value';
import { descend, isMatcher, isSchemaValue, refuse, type Context } from './compiled';

/** A value that travels as text, perhaps several times: a header, a query value or a field of a form. */
export interface CompiledText {
  values: string[];
  /** These hold for each of the values. */
  matchers: JsonObject[];
  generator?: JsonObject;
  checks: Check[];
}

function compileText(value: unknown, context: Context): CompiledText {
  const { example, rules, generators, checks } = compileValue(value, context);
  const values = (Array.isArray(example) ? example : [example]).map((item) => scalarText(item, context));

  const byPosition = rules.filter(({ at }) => typeof at[0] === 'number');
  const kinds = new Set(byPosition.map(({ matchers }) => canonicalJson(matchers)));
  const isUneven = byPosition.length > 0 && (byPosition.length !== values.length || kinds.size > 1);
  if (isUneven || generators.some(({ at }) => at.length > 0)) {
    throw refuse(context, 'treats the values of one list differently. Give the whole list one matcher or schema()');
  }
  return { values, matchers: rules.flatMap(({ matchers }) => matchers), generator: generators[0]?.generator, checks };
}

/** For a value that is one text, and never a list. */
export function compileOneText(value: unknown, context: Context): CompiledText & { text: string } {
  const compiled = compileText(value, context);
  const [text, ...others] = compiled.values;
  if (text === undefined || others.length > 0) throw refuse(context, 'must be one value, not a list');
  return { ...compiled, text };
}

function scalarText(value: Json, context: Context): string {
  if (value === null || Array.isArray(value) || isObject(value)) {
    throw refuse(context, 'travels as text, so it must be a string, a number, a boolean or a list of those');
  }
  return asText(value);
}

export interface CompiledFields {
  values: MultiMap;
  rules: JsonObject;
  generators: JsonObject;
  checks: Check[];
}

export function entriesOf(fields: unknown, context: Context): [string, unknown][] {
  const isPlain = Object.prototype.toString.call(fields) === '[object Object]';
  if (!isObject(fields) || !isPlain || isMatcher(fields) || isSchemaValue(fields)) {
    throw refuse(context, 'must be a plain object. Matchers and schema() go on its values');
  }
  return Object.entries(fields).filter(([, value]) => value !== undefined);
}

/** `keyOf` gives the key under which a field's rule and generator go. */
export function compileFields(
  fields: unknown,
  context: Context,
  keyOf = (name: string): string => name,
): CompiledFields {
  const compiled = entriesOf(fields, context).map(([name, value]) => ({
    name,
    ...compileText(value, descend(context, name)),
  }));
  const sent = compiled.filter(({ values }) => values.length > 0);
  return {
    values: Object.fromEntries(sent.map(({ name, values }) => [name, values])),
    rules: Object.fromEntries(
      sent.flatMap(({ name, matchers }) => (matchers.length > 0 ? [[keyOf(name), allOf(matchers)]] : [])),
    ),
    generators: Object.fromEntries(
      sent.flatMap(({ name, generator }) => (generator ? [[keyOf(name), generator]] : [])),
    ),
    checks: compiled.flatMap(({ name, checks }) => under(name, checks)),
  };
}
