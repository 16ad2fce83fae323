import { isUint8Array } from 'node:util/types';
import { jsonBody } from '../../core/pact/body';
import { isJsonType, kindOf } from '../../core/pact/body/media-type';
import { encodeMultipart, type Part } from '../../core/pact/body/multipart';
import { toPairs, type Body } from '../../core/pact/model';
import { allOf, byPath } from '../../core/pact/rules';
import type { Check } from '../../core/schema/layer';
import { isObject, type JsonObject } from '../../support/json';
import { formatPath, isAddressable } from '../../support/json-path';
import { compileFields, compileOneText, entriesOf, type CompiledFields } from './compile-text';
import { compileValue } from './compile-value';
import { builtXmlIn, compileXml } from './compile-xml';
import { descend, isMatcher, isSchemaValue, refuse, type Context } from './compiled';

export interface CompiledBody {
  /** What the pact holds. */
  body: Body;
  /** What the mock sends, where that is more. */
  served?: Body;
  rules: JsonObject;
  generators: JsonObject;
  checks: Check[];
}

const ANY_BYTES = allOf([{ match: 'type' }]);

/** The declared content type says how a body is written. With none, bytes are binary, a string is text, and the rest JSON. */
export function compileBody(template: unknown, declaredType: string | undefined, context: Context): CompiledBody {
  const binary = bytesOf(template);
  if (binary !== undefined) {
    const body = { bytes: binary.bytes, contentType: declaredType ?? 'application/octet-stream' };
    return { body, rules: binary.isExact ? {} : { $: ANY_BYTES }, generators: {}, checks: [] };
  }
  const asText: Context = { ...context, medium: 'text' };
  const xml = declaredType === undefined || /[/+]xml\b/i.test(declaredType) ? builtXmlIn(template) : undefined;
  if (xml !== undefined) {
    const { text, ...constraints } = compileXml(xml, asText);
    const body = { bytes: Buffer.from(text), contentType: declaredType ?? 'application/xml' };
    return { body, ...constraints, checks: [] };
  }
  const isText = typeof (isMatcher(template) ? template.value : template) === 'string';
  const contentType = declaredType ?? (isText ? 'text/plain' : 'application/json');
  const kind = kindOf(contentType);
  if (kind === 'json' || (!isText && isJsonType(contentType))) return compileJson(template, contentType, context);
  if (kind === 'multipart') return compileMultipart(template, asText);
  if (kind === 'form' && !isText) return compileForm(template, contentType, asText);
  const { text, matchers, generator, checks } = compileOneText(template, asText);
  const isNothing = template === '' && declaredType === undefined;
  return {
    body: { bytes: Buffer.from(text), contentType: isNothing ? undefined : contentType },
    rules: matchers.length > 0 ? { $: allOf(matchers) } : {},
    generators: generator ? { $: generator } : {},
    checks,
  };
}

export function bytesOf(template: unknown): { bytes: Buffer; isExact: boolean } | undefined {
  if (isUint8Array(template)) return { bytes: Buffer.from(template), isExact: true };
  const isLike = isMatcher(template) && template['pact:matcher:type'] === 'type';
  return isLike && isUint8Array(template.value) ? { bytes: Buffer.from(template.value), isExact: false } : undefined;
}

function compileJson(template: unknown, contentType: string, context: Context): CompiledBody {
  const { example, stored, rules, generators, checks } = compileValue(template, context);
  // Other Pact tools rewrite these two bodies as "no body". The second layer keeps what they were.
  const isFragile = (example === null || example === '') && checks.length === 0;
  const schema =
    example === null
      ? { type: 'null' as const }
      : { type: 'string' as const, ...(rules.length === 0 && { enum: [''] }) };
  return {
    body: jsonBody(stored, contentType),
    served: jsonBody(example, contentType),
    rules: byPath(rules),
    generators: Object.fromEntries(generators.map(({ at, generator }) => [formatPath(at), generator])),
    checks: isFragile ? [{ at: [], schema, example }] : checks,
  };
}

function compileBodyFields(fields: unknown, context: Context): CompiledFields {
  return compileFields(fields, context, (name) => pathOfField(name, context));
}

function pathOfField(name: string, context: Context): string {
  if (!isAddressable(name))
    throw refuse(context, `has the field ${JSON.stringify(name)}, which no Pact matcher can name`);
  return formatPath([name]);
}

function compileForm(template: unknown, contentType: string, context: Context): CompiledBody {
  const { values, ...constraints } = compileBodyFields(template, context);
  return { body: { bytes: Buffer.from(new URLSearchParams(toPairs(values)).toString()), contentType }, ...constraints };
}

function compileMultipart(template: unknown, context: Context): CompiledBody {
  const entries = entriesOf(template, context);
  const isFile = (value: unknown): boolean =>
    [value].flat().some((item) => isObject(item) && !isMatcher(item) && !isSchemaValue(item));
  const { values, rules, ...constraints } = compileBodyFields(
    Object.fromEntries(entries.filter(([, value]) => !isFile(value))),
    context,
  );
  const files = entries
    .filter(([, value]) => isFile(value))
    .flatMap(([name, value]) => [value].flat().map((file) => compileFile(name, file, descend(context, name))));
  const fields = toPairs(values).map(([name, text]) => ({ name, content: Buffer.from(text) }));
  const anyBytes = files
    .filter(({ isExact }) => !isExact)
    .map(({ name }) => [pathOfField(name, context), ANY_BYTES] as const);
  return {
    body: encodeMultipart([...fields, ...files]),
    rules: { ...rules, ...Object.fromEntries(anyBytes) },
    ...constraints,
  };
}

function compileFile(name: string, file: unknown, context: Context): Part & { isExact: boolean } {
  const { filename, contentType = 'application/octet-stream', content } = isObject(file) ? file : {};
  const binary = bytesOf(typeof content === 'string' ? Buffer.from(content) : content);
  if (typeof filename !== 'string' || typeof contentType !== 'string' || /[\r\n]/.test(contentType) || !binary) {
    throw refuse(context, 'must be text, or a file as { filename, contentType, content } with a Buffer as its content');
  }
  return { name, filename, contentType, content: binary.bytes, isExact: binary.isExact };
}
