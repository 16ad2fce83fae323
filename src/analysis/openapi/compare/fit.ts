/** Holds one value against a schema of either side. The comparison of two schemas tries its values here too. */
import { isObject, own, type Json, type JsonObject } from '../../../support/json';
import { below, finding, isError, renamingHint, type Draft } from '../finding';
import type { Budget } from '../limits';
import { kindInWords, kindOf, type Arm } from '../schema/arm';
import { armsOf } from '../schema/arms';
import { keyOf, placeOf, Schema, type Direction } from '../schema/schema';
import { textsIn, valueAt } from '../values';
import { unmetNeeds, type Need } from './needs';

export interface Reading {
  /**
   * Set for a pact's example, which may have only fields that the document names. A response's example is the part
   * that the consumer reads, so it may lack any. Otherwise the verdict is JSON Schema's own.
   */
  exampleOf?: Direction;
  /** All values travel as text, as in a query or a header. */
  isText?: boolean;
}

export function allows(schemas: Schema[], value: Json, budget: Budget, isText = false): boolean {
  return schemas.length === 0 || !new Fit(budget, { isText }).findings(schemas, value).some(isError);
}

/** Whether the arm's own parts hold, whatever other arms say. */
export function fits(arm: Arm, value: Json, budget: Budget): boolean {
  return hasType(arm, value) && !new Fit(budget, {}).ofArm(arm, value).some(isError);
}

export class Fit {
  /** Nested unions reach the same value and schemas by many ways. */
  private readonly known = new Map<Json, Map<string, Draft[]>>();
  private readonly verb: string;

  constructor(
    private readonly budget: Budget,
    private readonly reading: Reading,
  ) {
    this.verb = reading.exampleOf === 'response' ? 'expects' : 'sends';
  }

  findings(schemas: Schema[], value: Json): Draft[] {
    if (schemas.length === 0) return [];
    const [known, key] = [this.known.get(value) ?? new Map<string, Draft[]>(), keyOf(schemas)];
    const find = (): Draft[] => this.budget.deeper(() => this.ofNearestArm(schemas, value));
    const findings = known.get(key) ?? below([], find(), placeOf(schemas));
    this.known.set(value, known.set(key, findings));
    return findings;
  }

  private ofNearestArm(schemas: Schema[], value: Json): Draft[] {
    const arms = armsOf(schemas, this.budget);
    const [first] = arms;
    if (first === undefined) {
      return [
        finding('error', 'value-not-allowed', [], undefined, `The document rules out what the consumer ${this.verb}.`),
      ];
    }
    const attempts: Draft[][] = [];
    for (const reading of this.reading.isText ? readingsOf(value) : [value]) {
      const typed = arms.filter((arm) => hasType(arm, reading));
      const isConditional = typed.some((arm) => arm.has('if', 'dependentSchemas'));
      for (const arm of isConditional ? typed.flatMap((one) => this.given(one, one, reading)) : typed) {
        const findings = this.ofArm(arm, reading);
        if (!findings.some(isError)) findings.push(...this.ambiguity(arm, reading));
        if (findings.length === 0) return findings;
        attempts.push(findings);
      }
    }
    const [nearest] = attempts.sort((a, b) => distanceOf(a) - distanceOf(b));
    if (nearest !== undefined) return nearest;
    const types = arms.flatMap(({ kinds, isInteger }) =>
      kinds.map((kind) => kindInWords(kind === 'number' && isInteger ? 'integer' : kind)),
    );
    const type = kindInWords(kindOf(value));
    const message = `The consumer ${this.verb} ${type}, but the document has ${[...new Set(types)].join(' or ')}.`;
    return [finding('error', 'type-changed', [], first.placeOf('type'), message)];
  }

  /** The arm with what `if` and `dependentSchemas` in its latest parts add for this value. */
  private given(arm: Arm, latest: Arm, value: Json): Arm[] {
    const added = latest.parts.flatMap((part) => {
      const test = part.sub('if');
      const keys = part.names('dependentSchemas').filter((key) => isObject(value) && Object.hasOwn(value, key));
      const branch = test && part.sub(allows([test], value, this.budget) ? 'then' : 'else');
      return [branch, ...keys.map((key) => part.sub('dependentSchemas', key))].filter((schema) => schema !== undefined);
    });
    if (added.every((schema) => arm.parts.includes(schema))) return [arm];
    return armsOf(added, this.budget).flatMap((more) => this.given(arm.with(more), more, value));
  }

  /** Authors write `oneOf` where they mean `anyOf`, and only a provider's validator holds them to it. */
  private ambiguity({ exclusions }: Arm, value: Json): Draft[] {
    const union = exclusions.find(({ arms, taken }) => {
      if (taken.source?.direction === 'response' || this.reading.isText) return false;
      const fitsToo = (rival: Schema): boolean =>
        armsOf([rival], this.budget).some((arm) => hasType(arm, value) && !this.ofArm(arm, value).some(isError));
      return arms.some((rival) => rival !== taken && fitsToo(rival));
    });
    const message = 'The value fits several branches of a oneOf, which a strict provider would refuse.';
    return union
      ? [finding(union.taken.source ? 'undecided' : 'error', 'ambiguous-one-of', [], undefined, message)]
      : [];
  }

  ofArm(arm: Arm, value: Json): Draft[] {
    this.budget.spend(2);
    const isPartial = this.reading.exampleOf === 'response' && typeof value === 'object' && value !== null;
    const needs = unmetNeeds(arm, value, isPartial, (schemas, inner) => allows(schemas, inner, this.budget));
    const findings = needs.map((need) => unmet(arm, need));
    if (this.reading.exampleOf && arm.parts.some(({ keywords }) => keywords.deprecated === true)) {
      findings.push(finding('warning', 'deprecated-field', [], arm.placeOf('deprecated'), 'It is deprecated.'));
    }
    if (Array.isArray(value)) {
      return findings.concat(value.flatMap((item, index) => below([index], this.findings(arm.item(index), item))));
    }
    if (!isObject(value)) return findings;
    const ofFields = Object.keys(value).flatMap((key) => below([key], this.ofField(arm, value, key)));
    return findings.concat(ofFields, isPartial ? [] : missingFields(arm, value));
  }

  private ofField(arm: Arm, object: JsonObject, key: string): Draft[] {
    const { exampleOf } = this.reading;
    if (!allows(arm.subs('propertyNames'), key, this.budget)) {
      return [unmet(arm, { keyword: 'propertyNames', words: 'other keys' })];
    }
    const compare = (): Draft[] => this.findings(arm.field(key), own(object, key) ?? null);
    if (exampleOf === undefined) return compare();
    if (!arm.names(key)) return this.ofUnnamedField(arm, object, key, compare);
    if (exampleOf === 'request') return compare().concat(unusedField(arm, key));
    const place = arm.marked(key, 'writeOnly')?.source?.place;
    const message = 'The consumer reads this field, but it is write-only.';
    return place === undefined ? compare() : [finding('error', 'field-removed', [], place, message)];
  }

  private ofUnnamedField(arm: Arm, object: JsonObject, key: string, compare: () => Draft[]): Draft[] {
    const isRequest = this.reading.exampleOf === 'request';
    const place = arm.listing?.source?.place ?? arm.placeOf();
    if (lacksField(arm, key, isRequest)) {
      const unused = [...arm.declared].filter((other) => !Object.hasOwn(object, other));
      const hint = renamingHint(key, unused);
      const message = `The consumer ${isRequest ? 'sends' : 'reads'} "${key}", but the document has no such field.${hint}`;
      return [finding('error', 'field-removed', [], place, message)];
    }
    if (isRequest) return compare().concat(unusedField(arm, key));
    if (isMap(arm) && arm.declared.size === 0) return compare();
    const message = `The consumer reads "${key}", which the document allows but does not name.`;
    const keyword = arm.listing && 'properties';
    return [...compare(), { ...finding('undecided', 'field-undocumented', [], place, message), keyword }];
  }
}

/** A field of a request that the provider takes and may do nothing with. That is a loss if it used it before. */
export function unusedField(arm: Arm, key: string): Draft[] {
  if (!arm.names(key)) {
    const message = `The consumer sends "${key}", which the document allows but does not name.`;
    return [
      { ...finding('undecided', 'field-undocumented', [], arm.listing?.source?.place, message), onlyIfNew: true },
    ];
  }
  const place = arm.marked(key, 'readOnly')?.source?.place;
  const message = 'The consumer sends a read-only field.';
  return place ? [{ ...finding('warning', 'read-only-field', [], place, message), isDoubtIfNew: true }] : [];
}

/** For a key that a document's object does not name: whether the provider is taken to know nothing of it. */
export function lacksField(arm: Arm, key: string, isRequest: boolean): boolean {
  if (arm.others.some(({ isNever }) => isNever)) return true;
  const isWelcome = arm.others.length > 0 && (isRequest || arm.declared.size === 0);
  return arm.listing !== undefined && !isMap(arm) && !isWelcome && !(isRequest && arm.requires(key));
}

function isMap({ others }: Arm): boolean {
  return others.some(({ keywords }) => Object.keys(keywords).length > 0);
}

function hasType({ kinds, isInteger }: Arm, value: Json): boolean {
  return kinds.includes(kindOf(value)) && (typeof value !== 'number' || !isInteger || Number.isInteger(value));
}

/** What a value may stand for once it has travelled as text. */
function readingsOf(value: Json): Json[] {
  if (typeof value === 'object') return [value];
  const text = String(value);
  const isNumber = /^-?\d+(\.\d+)?(e[-+]?\d+)?$/i.test(text);
  return [text, ...(isNumber ? [Number(text)] : []), ...(/^(true|false)$/.test(text) ? [text === 'true'] : []), [text]];
}

function unmet(arm: Arm, { keyword, words, isUnknown }: Need): Draft {
  const place = keyword === 'enum' ? arm.placeOf('enum', 'const') : arm.placeOf(keyword);
  const ending = isUnknown
    ? "and Handfast cannot tell whether the pact's value meets that"
    : "which the pact's value does not meet";
  const code = !isUnknown ? 'value-not-allowed' : keyword === 'pattern' ? 'unreadable-pattern' : 'value-undecided';
  return {
    ...finding(isUnknown ? 'undecided' : 'error', code, [], place, `The document asks for ${words}, ${ending}.`),
    keyword,
    onlyIfNew: isUnknown && keyword === 'format',
  };
}

function missingFields(arm: Arm, object: JsonObject): Draft[] {
  const dependent = arm.parts.flatMap(({ keywords }) =>
    keywords.dependentRequired
      ? Object.keys(object).flatMap((key) => textsIn(valueAt(keywords, ['dependentRequired', key])))
      : [],
  );
  return [...new Set([...arm.required, ...dependent])]
    .filter((key) => !Object.hasOwn(object, key))
    .map((key) => {
      const message = `The document requires "${key}", which the consumer does not send.`;
      const owner = arm.parts.find((part) => part.names('required').includes(key))?.source?.place.at('required');
      return finding('error', 'field-required', [key], owner ?? arm.placeOf('dependentRequired'), message);
    });
}

/** Ranks the arms of a union. Another tag marks one that was never meant. */
function distanceOf(findings: Draft[]): number {
  const weigh = ({ severity, keyword }: Draft): number =>
    keyword === 'enum' ? 1e9 : severity === 'error' ? 1e6 : severity === 'warning' ? 1 : 1e3;
  return findings.reduce((sum, one) => sum + weigh(one), 0);
}
