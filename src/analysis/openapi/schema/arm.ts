import { canonicalJson, isObject, withPlainNumbers, type Json } from '../../../support/json';
import type { Segment } from '../../../support/json-path';
import { sendsDefaults } from '../frameworks';
import { matchesIfReadable } from '../patterns';
import type { Place } from '../place';
import { textRules, type TextRule } from './formats';
import { madeSchema, placeOf, type Direction, type Schema } from './schema';

const KINDS = ['string', 'number', 'boolean', 'null', 'object', 'array'] as const;
export type Kind = (typeof KINDS)[number];

const NEVER = madeSchema({ not: {} });
const NO_NAMES: ReadonlySet<string> = new Set();
const CONDITIONS = ['not', 'if', 'then', 'else'];

/** The arm of a `oneOf` that was taken. No other may hold. */
export interface Exclusion {
  arms: Schema[];
  taken: Schema;
}

export interface Bound {
  value: number;
  isExclusive: boolean;
}

export function kindInWords(kind: Kind | 'integer'): string {
  return kind === 'null' ? kind : kind === 'array' ? 'a list' : /^[io]/.test(kind) ? `an ${kind}` : `a ${kind}`;
}

export function kindOf(value: Json): Kind {
  return value === null ? 'null' : Array.isArray(value) ? 'array' : (typeof value as Kind);
}

/** One way through a schema's unions: parts that all hold, whose own `allOf`, `anyOf` and `oneOf` are dealt with. */
export class Arm {
  readonly kinds: Kind[];
  readonly isTyped: boolean;
  readonly isInteger: boolean;
  /** By their JSON text, if the parts list them. */
  readonly values?: Map<string, Json>;
  readonly declared: ReadonlySet<string>;
  private readonly listedAsRequired: ReadonlySet<string>;
  /** All that its parts have. Most questions are about a keyword that none has, and end here. */
  private readonly keywords = new Set<string>();
  private rules?: TextRule[];
  private fields?: Map<string, Schema[]>;

  constructor(
    readonly parts: Schema[],
    readonly exclusions: Exclusion[] = [],
  ) {
    for (const part of parts) for (const keyword in part.keywords) this.keywords.add(keyword);
    const stated = parts.map(statedTypes).filter((types) => types.length > 0);
    const types = stated.length > 0 ? stated : parts.map(impliedTypes).filter((implied) => implied.length > 0);
    const holds = (kind: Kind): boolean =>
      types.every((names) => names.includes(kind) || (kind === 'number' && names.includes('integer')));
    this.kinds = KINDS.filter(holds);
    this.isInteger =
      types.some((names) => !names.includes('number')) || this.numbers('multipleOf').some(Number.isInteger);
    for (const listed of this.has('enum', 'const') ? parts.flatMap(listedValues) : []) {
      const entries = listed.map(withPlainNumbers).map((value) => [canonicalJson(value), value] as const);
      this.values = new Map(entries.filter(([text]) => this.values?.has(text) ?? true));
    }
    this.isTyped = types.length > 0 || this.values !== undefined;
    this.declared = this.has('properties') ? new Set(this.namesIn('properties')) : NO_NAMES;
    this.listedAsRequired = this.has('required') ? new Set(this.namesIn('required')) : NO_NAMES;
  }

  isOnly(kind: Kind): boolean {
    return this.kinds.length === 1 && this.kinds[0] === kind;
  }

  get isContainer(): boolean {
    return this.kinds.includes('object') || this.kinds.includes('array');
  }

  has(...keywords: string[]): boolean {
    return keywords.some((keyword) => this.keywords.has(keyword));
  }

  /** The keys of a keyword such as `properties`, or the texts of one such as `required`. */
  namesIn(keyword: string): string[] {
    return this.keywords.has(keyword) ? this.parts.flatMap((part) => part.names(keyword)) : [];
  }

  with(other: Arm): Arm {
    return new Arm([...this.parts, ...other.parts], [...this.exclusions, ...other.exclusions]);
  }

  /** Of the last part that has one of these keywords, or else of any. */
  placeOf(...keywords: string[]): Place | undefined {
    for (const { source, keywords: own } of this.parts.toReversed()) {
      const keyword = keywords.find((name) => name in own);
      if (source !== undefined && keyword !== undefined) return source.place.at(keyword);
    }
    return placeOf(this.parts.toReversed());
  }

  numbers(keyword: string): number[] {
    const numbers = this.keywords.has(keyword) ? this.parts.map((part) => part.number(keyword)) : [];
    return numbers.filter((number) => number !== undefined);
  }

  hasFormat(format: string): boolean {
    return this.parts.some(({ keywords }) => keywords.format === format);
  }

  get textRules(): TextRule[] {
    return (this.rules ??= this.parts.flatMap(textRules));
  }

  subs(keyword: string): Schema[] {
    return this.keywords.has(keyword) ? this.parts.flatMap((part) => part.sub(keyword) ?? []) : [];
  }

  /** The keys that it names in any way. */
  get keys(): string[] {
    return [...new Set([...this.declared, ...this.listedAsRequired])];
  }

  /** The part that lists its fields. JSON Schema allows others, but whoever lists fields has promised no more. */
  get listing(): Schema | undefined {
    return this.parts.findLast(({ keywords, origin }) => isObject(keywords.properties) && !origin.isTag);
  }

  /** What holds for the fields that it does not name. */
  get others(): Schema[] {
    return [...this.subs('additionalProperties'), ...this.subs('unevaluatedProperties')];
  }

  /** The part of a document's field that has this keyword set. */
  marked(key: string, keyword: string, direction?: Direction): Schema | undefined {
    const says = ({ keywords }: Schema): boolean =>
      keyword === 'default' ? keyword in keywords : keywords[keyword] === true;
    for (const part of this.declared.has(key) ? this.parts : []) {
      const field = direction && part.source?.direction !== direction ? undefined : part.sub('properties', key);
      const found = field && (says(field) ? field : field.list('allOf').find(says));
      if (found !== undefined) return found;
    }
    return undefined;
  }

  isWriteOnly(key: string): boolean {
    return this.marked(key, 'writeOnly', 'response') !== undefined;
  }

  requires(key: string): boolean {
    const isFilledIn = (): boolean => sendsDefaults(this.marked(key, 'default', 'response')?.source?.document);
    const isThere = this.listedAsRequired.has(key) || isFilledIn();
    return isThere && !this.isWriteOnly(key) && this.marked(key, 'readOnly', 'request') === undefined;
  }

  get required(): string[] {
    return [...this.listedAsRequired].filter((key) => this.requires(key));
  }

  /** By its name or by a pattern. */
  names(key: string): boolean {
    return this.declared.has(key) || this.parts.some((part) => namedIn(part, key).length > 0);
  }

  field(key: string): Schema[] {
    const schemas = (this.fields ??= new Map<string, Schema[]>()).get(key) ?? this.findField(key);
    this.fields.set(key, schemas);
    return schemas;
  }

  private findField(key: string): Schema[] {
    if (this.isWriteOnly(key)) return [NEVER];
    if (!this.names(key)) return this.others;
    const schemas: Schema[] = [];
    for (const part of this.parts) {
      const named = namedIn(part, key);
      const rest = named.length === 0 ? part.sub('additionalProperties') : undefined;
      schemas.push(...named);
      // A closed part of an `allOf` strictly rules out the fields of the other parts. A provider's validator
      // refuses them in a request, but its response has them.
      if (rest !== undefined && !(part.source?.direction === 'response' && rest.isNever)) schemas.push(rest);
    }
    return schemas;
  }

  /** The subschemas that hold only for some values. */
  get conditions(): Schema[] {
    if (!this.has(...CONDITIONS, 'dependentSchemas')) return [];
    const dependent = this.parts.flatMap((part) => part.list('dependentSchemas'));
    return [...CONDITIONS.flatMap((keyword) => this.subs(keyword)), ...dependent];
  }

  get positions(): number {
    return Math.max(
      0,
      ...this.parts
        .map((part) => part.keywords[tupleKeywords(part)[0]])
        .filter(Array.isArray)
        .map(({ length }) => length),
    );
  }

  item(index: number): Schema[] {
    const schemas = this.parts.flatMap((part) => {
      const [first, rest] = tupleKeywords(part);
      return part.sub(first, index) ?? part.sub(rest) ?? [];
    });
    return schemas.length > 0 ? schemas : this.subs('unevaluatedItems');
  }

  member(step: Segment): Schema[] {
    if (typeof step !== 'object') return typeof step === 'string' ? this.field(step) : this.item(step);
    return step.any === 'item' ? this.item(this.positions) : this.others;
  }

  /** The least and the greatest length, each if it is stated. */
  lengths(kind: 'string' | 'array'): [number | undefined, number | undefined] {
    const noun = kind === 'string' ? 'Length' : 'Items';
    const [least, most] = [this.numbers(`min${noun}`), this.numbers(`max${noun}`)];
    if (kind === 'array' && this.item(this.positions).some(({ isNever }) => isNever)) most.push(this.positions);
    return [least.length > 0 ? Math.max(...least) : undefined, most.length > 0 ? Math.min(...most) : undefined];
  }

  /** The tightest bound below (-1) or above (1). */
  bound(side: -1 | 1): Bound | undefined {
    const [inclusive, exclusive] = side < 0 ? ['minimum', 'exclusiveMinimum'] : ['maximum', 'exclusiveMaximum'];
    if (!this.has(inclusive, exclusive)) return undefined;
    const bounds = this.parts.flatMap((part) => [
      // OpenAPI 3.0 spells an exclusive bound as a flag.
      { value: part.number(inclusive), isExclusive: part.keywords[exclusive] === true },
      { value: part.number(exclusive), isExclusive: true },
    ]);
    return bounds
      .filter((bound): bound is Bound => bound.value !== undefined)
      .sort((a, b) => side * (a.value - b.value) || Number(b.isExclusive) - Number(a.isExclusive))[0];
  }
}

function statedTypes(part: Schema): string[] {
  const type = part.text('type');
  if (type !== undefined) return [type];
  // YAML reads a bare null in the list as the value.
  return [
    ...part.names('type'),
    ...(Array.isArray(part.keywords.type) && part.keywords.type.includes(null) ? ['null'] : []),
  ];
}

/** Documents often leave out a type that is plain to see. */
function impliedTypes({ source, keywords }: Schema): string[] {
  if (source === undefined) return [];
  return isObject(keywords.properties) ? ['object'] : isObject(keywords.items) ? ['array'] : [];
}

function listedValues({ keywords }: Schema): Json[][] {
  const only = keywords.const;
  return [...(Array.isArray(keywords.enum) ? [keywords.enum] : []), ...(only === undefined ? [] : [[only]])];
}

/** Older drafts of JSON Schema spell a tuple with other words. */
function tupleKeywords({ keywords }: Schema): [first: string, rest: string] {
  return Array.isArray(keywords.items) ? ['items', 'additionalItems'] : ['prefixItems', 'items'];
}

function namedIn(part: Schema, key: string): Schema[] {
  const named = [part.sub('properties', key)];
  for (const pattern of part.names('patternProperties')) {
    if (matchesIfReadable(pattern, key)) named.push(part.sub('patternProperties', pattern));
  }
  return named.filter((schema) => schema !== undefined);
}
