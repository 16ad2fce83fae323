import { canonicalJson, isObject, withPlainNumbers, type Json } from '../../../support/json';
import { matches } from '../patterns';
import { plainSchema, type Schema } from './schema';

const KINDS = ['string', 'number', 'boolean', 'null', 'object', 'array'] as const;
export type Kind = (typeof KINDS)[number];

const NEVER = plainSchema({ not: {} });

/** The arm of a `oneOf` that was taken. No other may hold. */
export interface Exclusion {
  arms: Schema[];
  taken: Schema;
}

export interface Bound {
  value: number;
  isExclusive: boolean;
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
  readonly declared: Set<string>;
  readonly required: Set<string>;
  private readonly fields = new Map<string, Schema[]>();

  constructor(
    readonly parts: Schema[],
    readonly exclusions: Exclusion[] = [],
  ) {
    const stated = parts.map(statedTypes).filter((types) => types.length > 0);
    const types = stated.length > 0 ? stated : parts.map(impliedTypes).filter((implied) => implied.length > 0);
    const holds = (kind: Kind): boolean =>
      types.every((names) => names.includes(kind) || (kind === 'number' && names.includes('integer')));
    this.kinds = KINDS.filter(holds);
    this.isInteger = types.some((names) => !names.includes('number')) || this.numbers('multipleOf').some(isWhole);
    for (const listed of parts.flatMap(listedValues)) {
      const entries = listed.map(withPlainNumbers).map((value) => [canonicalJson(value), value] as const);
      this.values = new Map(entries.filter(([text]) => this.values?.has(text) ?? true));
    }
    this.isTyped = types.length > 0 || this.values !== undefined;
    this.declared = new Set(parts.flatMap((part) => part.names('properties')));
    this.required = new Set(parts.flatMap((part) => part.names('required')).filter((key) => !this.isWriteOnly(key)));
  }

  with(part: Schema): Arm {
    return new Arm([...this.parts, part], this.exclusions);
  }

  numbers(keyword: string): number[] {
    return this.parts.flatMap((part) => part.number(keyword) ?? []);
  }

  texts(keyword: string): string[] {
    return this.parts.flatMap((part) => part.text(keyword) ?? []);
  }

  subs(keyword: string): Schema[] {
    return this.parts.flatMap((part) => part.sub(keyword) ?? []);
  }

  isWriteOnly(key: string): boolean {
    const says = ({ keywords }: Schema): boolean => keywords.writeOnly === true;
    const fields = this.parts.flatMap((part) => part.sub('properties', key) ?? []);
    return fields.some((field) => says(field) || field.list('allOf').some(says));
  }

  field(key: string): Schema[] {
    const schemas = this.fields.get(key) ?? this.findField(key);
    this.fields.set(key, schemas);
    return schemas;
  }

  private findField(key: string): Schema[] {
    if (this.isWriteOnly(key)) return [NEVER];
    const isDeclared = this.declared.has(key);
    return this.parts.flatMap((part) => {
      const patterns = part.names('patternProperties').filter((pattern) => matches(pattern, key));
      const named = [part.sub('properties', key), ...patterns.map((name) => part.sub('patternProperties', name))];
      const found = named.filter((schema) => schema !== undefined);
      if (found.length > 0) return found;
      const rest = part.sub('additionalProperties');
      // A closed part of an `allOf` strictly rules out the fields of the other parts. Its author means them to be there.
      return rest === undefined || (isDeclared && part.source !== undefined && rest.isNever) ? [] : rest;
    });
  }

  get positions(): number {
    return Math.max(0, ...this.parts.map((part) => part.list('prefixItems').length));
  }

  item(index: number): Schema[] {
    return this.parts.flatMap((part) => part.sub('prefixItems', index) ?? part.sub('items') ?? []);
  }

  /** The least and the greatest length, each if it is stated. */
  lengths(kind: 'string' | 'array'): [number | undefined, number | undefined] {
    const noun = kind === 'string' ? 'Length' : 'Items';
    const [least, most] = [this.numbers(`min${noun}`), this.numbers(`max${noun}`)];
    if (kind === 'array' && this.subs('items').some(({ isNever }) => isNever)) most.push(this.positions);
    return [least.length > 0 ? Math.max(...least) : undefined, most.length > 0 ? Math.min(...most) : undefined];
  }

  /** The tightest bound below (-1) or above (1). */
  bound(side: -1 | 1): Bound | undefined {
    const [inclusive, exclusive] = side < 0 ? ['minimum', 'exclusiveMinimum'] : ['maximum', 'exclusiveMaximum'];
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

function isWhole(value: number): boolean {
  return Number.isInteger(value);
}

function statedTypes(part: Schema): string[] {
  const type = part.text('type');
  return type === undefined ? part.names('type') : [type];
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
