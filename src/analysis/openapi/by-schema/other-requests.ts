import { bodyKind, jsonBody, jsonOf } from '../../../core/pact/body';
import type { HttpInteraction, HttpRequest } from '../../../core/pact/model';
import type { Check, SchemaCheck } from '../../../core/schema/layer';
import { HandfastError } from '../../../support/errors';
import { asText, isObject, withPlainNumbers, type Json } from '../../../support/json';
import type { Segment } from '../../../support/json-path';
import { groupBy } from '../../../support/lists';
import { isError, issue, listed, type Issue } from '../by-example/issue';
import { requestIssues } from '../by-example/request';
import type { Match, OpenApiDocument, Operation } from '../document';
import { fits } from './allows';
import type { Arm } from './arm';
import { armsOf } from './arms';
import { shown } from './gap';
import { Budget } from './limits';
import { sampleOfArm } from './samples';
import { plainSchema, type Schema } from './schema';

const CODE = 'request-undecided';
const MAX_VARIANTS = 200;

/** The example with one thing changed. */
interface Variant {
  value: Json;
  /** The fields on the way to the change. */
  at: string[];
  /** Follows "may also". */
  change: string;
  /** It has a value that the consumer never named, so the document's bounds say nothing about the consumer. */
  isMadeUp: boolean;
}

/**
 * What the consumer's schema lets it send besides its example, and the document refuses. A schema only bounds what is
 * sent, so nobody can tell whether the consumer ever does.
 */
export function otherRequestIssues(
  document: OpenApiDocument,
  match: Match,
  interaction: HttpInteraction,
  checks: Check[],
): Issue[] {
  if (interaction.response.status >= 400) return [];
  try {
    const refused = checks.flatMap((check) => ('some' in check ? [] : refusals(document, match, interaction, check)));
    return [...groupBy(refused, ({ pactPlace }) => pactPlace).values()].map((group) => {
      const changes = listed(group.map(({ change }) => change));
      const message = `By its schema the consumer may also ${changes}, which the document refuses.`;
      return issue('undecided', CODE, group[0].pactPlace, group[0].place, message);
    });
  } catch (cause) {
    if (!(cause instanceof HandfastError || cause instanceof SyntaxError)) throw cause;
    const message = `Other requests that the consumer's schema allows could not be compared. ${cause.message}`;
    return [issue('undecided', CODE, 'request', match.operation.node.place, message)];
  }
}

/** Interactions share schemas, so a change that an operation has taken once is not tried again. */
const accepted = new WeakMap<Operation, Map<string, Set<string>>>();

function refusals(
  document: OpenApiDocument,
  match: Match,
  interaction: HttpInteraction,
  check: SchemaCheck,
): (Issue & Variant)[] {
  const bySchema = accepted.get(match.operation) ?? new Map<string, Set<string>>();
  const key = JSON.stringify([check.at, check.schema]);
  const passed = bySchema.get(key) ?? new Set<string>();
  accepted.set(match.operation, bySchema.set(key, passed));

  const variants = variantsOf([plainSchema(check.schema)], check.example, new Budget()).slice(0, MAX_VARIANTS);
  return variants.flatMap((variant) => {
    const name = JSON.stringify([variant.at, variant.change]);
    const request = passed.has(name) ? undefined : withValue(interaction.request, check, variant.value);
    const issues = request === undefined ? [] : requestIssues(document, match, { ...interaction, request });
    const refusal = issues.find((one) => isError(one) && !(variant.isMadeUp && one.code === 'value-not-allowed'));
    if (refusal === undefined) passed.add(name);
    return refusal === undefined ? [] : [{ ...refusal, ...variant }];
  });
}

function variantsOf(schemas: Schema[], example: Json, budget: Budget): Variant[] {
  const arms = armsOf(schemas, budget);
  const taken = arms.find((arm) => fits(arm, example, budget));
  const others = arms.flatMap((arm) => (arm === taken && arm.values === undefined ? [] : valuesOf(arm, budget)));
  return [...others.filter(({ value }) => value !== example), ...(taken ? memberVariants(taken, example, budget) : [])];
}

function valuesOf(arm: Arm, budget: Budget): Variant[] {
  const made = (): Json[] => arm.kinds.map((kind) => sampleOfArm(arm, kind, budget)).filter((one) => one !== undefined);
  const values = arm.values ? [...arm.values.values()] : arm.isTyped ? made() : [];
  return values.map((value) => ({
    value,
    at: [],
    change: `send ${shown(value)}`,
    isMadeUp: !arm.values && value !== null,
  }));
}

function memberVariants(arm: Arm, example: Json, budget: Budget): Variant[] {
  if (Array.isArray(example)) {
    const [first] = example;
    const variants = first === undefined ? [] : variantsOf(arm.item(0), first, budget);
    return variants.map((variant) => ({ ...variant, value: example.with(0, variant.value) }));
  }
  if (!isObject(example)) return [];
  return [...arm.declared].flatMap((key): Variant[] => {
    const set = (variant: Variant): Variant => ({
      ...variant,
      at: [key, ...variant.at],
      value: { ...example, [key]: variant.value },
    });
    const { [key]: member, ...rest } = example;
    if (member === undefined || !Object.hasOwn(example, key)) {
      const variants = armsOf(arm.field(key), budget).flatMap((inner) => valuesOf(inner, budget));
      return variants.map((variant) => set(variant.isMadeUp ? { ...variant, change: `send "${key}"` } : variant));
    }
    const absence = arm.required.has(key)
      ? []
      : [{ value: rest, at: [key], change: `leave out "${key}"`, isMadeUp: false }];
    return [...absence, ...variantsOf(arm.field(key), member, budget).map(set)];
  });
}

/** Undefined for a place other than a JSON body or one query value. */
function withValue(request: HttpRequest, { at: [part, ...path] }: SchemaCheck, value: Json): HttpRequest | undefined {
  const [name] = path;
  if (part === 'query' && typeof name === 'string' && path.length === 1 && value !== null) {
    const texts = [value].flat().map(asText);
    return { ...request, query: { ...request.query, [name]: texts } };
  }
  if (part !== 'body' || bodyKind(request) !== 'json') return undefined;
  const { bytes } = jsonBody(replaced(withPlainNumbers(jsonOf(request.body) ?? null), path, value));
  return { ...request, body: { ...request.body, bytes } };
}

/** A wildcard stands for the first item or key. */
function replaced(whole: Json, [segment, ...rest]: Segment[], value: Json): Json {
  if (segment === undefined) return value;
  if (Array.isArray(whole)) {
    const index = typeof segment === 'number' ? segment : 0;
    return whole.map((item, position) => (position === index ? replaced(item, rest, value) : item));
  }
  if (!isObject(whole)) return whole;
  const key = typeof segment === 'string' ? segment : Object.keys(whole)[0];
  return key === undefined ? whole : { ...whole, [key]: replaced(whole[key] ?? null, rest, value) };
}
