import { codedError } from '../../../support/errors';
import { isObject, type Json } from '../../../support/json';
import { formatPath } from '../../../support/json-path';
import type { OpenApiDocument } from '../document';
import type { Key, Located, Place } from '../place';
import { alternativesOf, NOTHING, type Alternative, type Part } from './alternatives';
import type { Comparing, Reading } from './comparison';
import { outOfBounds, unmetConstraints, type Unmet } from './constraints';
import { fieldIssues } from './fields';
import { isError, issue, type Issue } from './issue';
import { allowsType, readText, typeName, typeOf, typesOf } from './types';

const MAX_STEPS = 1_000_000;
const MAX_DEPTH = 300;
const ONLY_A_TYPE = ['type', 'number', 'integer', 'decimal', 'boolean', 'notEmpty', 'values'];

/** Compares one example from a pact with a schema. */
export class Comparison implements Comparing {
  private readonly known = new Map<string, Issue[]>();

  constructor(
    readonly document: OpenApiDocument,
    readonly reading: Reading,
    private readonly spent = { steps: 0, depth: 0 },
  ) {}

  issues(value: Json, schemas: readonly Located[], at: readonly Key[] = []): Issue[] {
    // Nested unions reach the same schemas by many ways.
    const key = JSON.stringify([at, schemas.map(({ place }) => place.id)]);
    const issues = this.known.get(key) ?? this.ofBestAlternative(value, schemas, at);
    this.known.set(key, issues);
    return issues;
  }

  passes(value: Json, schema: Located): boolean {
    const plain = new Comparison(this.document, { ...this.reading, side: 'plain', matchersAt: undefined }, this.spent);
    return !plain.issues(value, [schema]).some(isError);
  }

  issue(severity: Issue['severity'], code: string, at: readonly Key[], place: Place, message: string): Issue {
    return issue(severity, code, formatPath(at, this.reading.root), place, message);
  }

  unmet({ keyword, wanted, isUndecided }: Unmet, at: readonly Key[], schema: Place): Issue {
    const place = schema.at(keyword);
    if (isUndecided)
      return this.issue('undecided', 'unreadable-pattern', at, place, `JavaScript cannot read ${wanted}.`);
    const cause = `The document asks for ${wanted}, which the pact's value does not meet.`;
    const matchers = this.reading.matchersAt?.(at) ?? [];
    return matchers.length > 0 && matchers.every((name) => ONLY_A_TYPE.includes(name))
      ? this.issue('warning', 'unlikely-example', at, place, `${cause} The consumer matches it only by type.`)
      : this.issue('error', 'value-not-allowed', at, place, cause);
  }

  private ofBestAlternative(value: Json, schemas: readonly Located[], at: readonly Key[]): Issue[] {
    if (this.spent.steps > MAX_STEPS || this.spent.depth > MAX_DEPTH) {
      throw codedError('too-complex', `${this.reading.root} and its schema are too large or too deep to compare.`);
    }
    this.spent.depth += 1;
    const subject = { document: this.document, value, passes: (schema: Located) => this.passes(value, schema) };
    const outcomes = alternativesOf(subject, schemas).map((parts) => {
      const issues = this.ofAlternative(this.reading.isText ? readText(value, parts) : value, parts, at);
      return { parts, issues, distance: distanceOf(issues, formatPath(at, this.reading.root)) };
    });
    this.spent.depth -= 1;
    this.spent.steps += outcomes.length;

    const [best, next] = outcomes.sort((a, b) => a.distance - b.distance);
    if (best === undefined) return [];
    const union = this.reading.side === 'request' && !this.reading.isText ? exclusiveUnion(best.parts) : undefined;
    if (union === undefined || next === undefined || next.issues.some(isError)) return best.issues;
    const message = 'The value fits several branches of a oneOf, which a strict provider would refuse.';
    return [...best.issues, this.issue('undecided', 'ambiguous-one-of', at, union.place.at('oneOf'), message)];
  }

  private ofAlternative(value: Json, parts: Alternative, at: readonly Key[]): Issue[] {
    const verb = this.reading.side === 'response' ? 'expects' : 'sends';
    const refusal = parts.find((part) => part.value === NOTHING);
    if (refusal !== undefined) {
      return [
        this.issue(
          'error',
          'value-not-allowed',
          at,
          refusal.place,
          `The document rules out what the consumer ${verb}.`,
        ),
      ];
    }
    const other = parts.find((part) => !allowsType(part.value, value));
    if (other !== undefined) {
      const isFlagged = value === null && other.value.nullable === true;
      const hint = isFlagged ? ' OpenAPI 3.1 has no "nullable": add "null" to the type.' : '';
      const types = typesOf(other.value)?.map(typeName).join(' or ');
      const message = `The consumer ${verb} ${typeName(typeOf(value))}, but the document has ${types}.${hint}`;
      return [this.issue('error', 'type-changed', at, other.place.at('type'), message)];
    }
    return [
      ...parts.flatMap((part) => this.unmetOf(part, value).map((unmet) => this.unmet(unmet, at, part.place))),
      ...parts
        .filter((part) => part.value.deprecated === true)
        .map(({ place }) => this.issue('warning', 'deprecated-field', at, place.at('deprecated'), 'It is deprecated.')),
      ...this.widenedInteger(parts, at),
      ...(isObject(value) ? fieldIssues(this, value, parts, at) : []),
      ...(Array.isArray(value)
        ? value.flatMap((item, i) => this.issues(item, this.itemSchemas(parts, i), [...at, i]))
        : []),
    ];
  }

  private unmetOf(part: Part, value: Json): Unmet[] {
    const unmet = unmetConstraints(part.value, value);
    const isPartial = this.reading.side === 'response' && typeof value === 'object' && value !== null;
    if (isPartial) return unmet;
    if (part.value.not !== undefined && this.passes(value, this.document.child(part, 'not'))) {
      unmet.push({ keyword: 'not', wanted: 'a value outside its "not"' });
    }
    if (part.value.contains === undefined || !Array.isArray(value)) return unmet;
    const count = value.filter((item) => this.passes(item, this.document.child(part, 'contains'))).length;
    return [...unmet, ...outOfBounds({ minContains: 1, ...part.value }, 'Contains', count)];
  }

  /** A whole number in an example says nothing about fractions, but an `integer` matcher refuses them. */
  private widenedInteger(parts: Alternative, at: readonly Key[]): Issue[] {
    const typed = parts.filter(({ value }) => value.type !== undefined);
    const isNarrowed = parts.some(({ value }) => value.enum ?? value.const ?? value.multipleOf);
    if (typed[0] === undefined || isNarrowed || !typed.every(({ value }) => allowsType(value, 0.5))) return [];
    if (this.reading.matchersAt?.(at).join() !== 'integer') return [];
    const message = 'The consumer expects an integer, but the document has a number.';
    return [this.issue('error', 'type-changed', at, typed[0].place.at('type'), message)];
  }

  private itemSchemas(parts: Alternative, index: number): Located[] {
    const at = (part: Part, ...keys: Key[]): Located[] =>
      [this.document.child(part, ...keys)].filter(({ value }) => value !== undefined);
    const schemas = parts.flatMap((part) => {
      const tuple = at(part, Array.isArray(part.value.items) ? 'items' : 'prefixItems', index);
      return tuple.length > 0 ? tuple : at(part, Array.isArray(part.value.items) ? 'additionalItems' : 'items');
    });
    return schemas.length > 0 ? schemas : parts.flatMap((part) => at(part, 'unevaluatedItems'));
  }
}

/** Ranks the branches of a union. Another type, or another constant in a field, marks one that was never meant. */
function distanceOf(issues: Issue[], here: string): number {
  const weigh = ({ severity, code, pactPlace, place }: Issue): number => {
    if (severity !== 'error') return code === 'deprecated-field' ? 1 : 1e3;
    if (pactPlace === here) return 1e12;
    return ['const', 'enum'].includes(String(place.path.at(-1))) ? 1e9 : 1e6;
  };
  return issues.reduce((sum, one) => sum + weigh(one), 0);
}

function exclusiveUnion(parts: Alternative): Part | undefined {
  const isOpen = parts.some(({ value }) => value.anyOf ?? value.discriminator);
  return isOpen ? undefined : parts.find(({ value }) => value.oneOf !== undefined);
}
