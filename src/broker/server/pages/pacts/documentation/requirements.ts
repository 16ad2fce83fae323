import type { Expectations } from '../../../../../core/pact/model';
import { schemaChecks, type Check, type SchemaCheck } from '../../../../../core/schema/layer';
import { isObject, own, type Json, type JsonObject } from '../../../../../support/json';
import { formatPath } from '../../../../../support/json-path';
import { EXACT, leadsTo, placeRules, ruleAt, ruleWords, type Place, type PlacedRule } from './rule-words';
import { SchemaView } from './schema-words';

export interface Requirement {
  words: string | undefined;
  /** For the value's members. */
  schema?: SchemaView;
}

/** What a request, response or message asks of its values: by the consumer's schema, or else by the matching rules. */
export class Requirements {
  private readonly bodyRules: PlacedRule[];
  private readonly checks: SchemaCheck[];

  constructor(
    private readonly expectations: Expectations,
    checks: Check[] | undefined,
  ) {
    this.bodyRules = placeRules(expectations.rules.body);
    this.checks = schemaChecks(checks);
  }

  /** `inherited` is the part of an enclosing value's schema that is about this one. */
  inBody(at: Place, example: Json, inherited?: SchemaView): Requirement {
    const found = ruleAt(this.bodyRules, at);
    const isInherited = found !== undefined && found.path.length < at.length;
    const schema = this.schemaAt(['body', ...at], example) ?? inherited;
    const byRule = ruleWords(found?.rule, example, isInherited);
    // A test may pin one value inside a schema's example.
    const isPinned = found !== undefined && !isInherited && byRule === EXACT;
    const words = schema === undefined || isPinned ? byRule : schema.words();
    return { words: withOrigin(words, own(this.expectations.generators.body, formatPath(at))), schema };
  }

  /** For the path or the status, or by name for a header, a query parameter or a key of the metadata. */
  of(category: string, name: string | undefined, example: Json): string | undefined {
    const pick = (all: JsonObject | undefined): Json | undefined => (name === undefined ? all : own(all, name));
    const { rules, generators } = this.expectations;
    const rule = pick(own(rules, category));
    const byRule = ruleWords(rule, example);
    const schema = this.schemaAt(name === undefined ? [category] : [category, name]);
    const words = schema === undefined || (rule !== undefined && byRule === EXACT) ? byRule : schema.words();
    return withOrigin(words, pick(own(generators, category)));
  }

  private schemaAt(place: Place, example?: Json): SchemaView | undefined {
    const here = this.checks.filter(({ at }) => at.length === place.length && leadsTo(at, place));
    // The items of one list may each have a schema of their own.
    const check = here.find((one) => JSON.stringify(one.example) === JSON.stringify(example)) ?? here[0];
    return check && new SchemaView(check.schema, example === undefined ? check.example : example);
  }
}

function withOrigin(words: string | undefined, generator: Json | undefined): string | undefined {
  if (!isObject(generator)) return words;
  const { type, expression } = generator;
  const isFromState = type === 'ProviderState' && typeof expression === 'string';
  const origin = isFromState ? `from the state, as ${expression}` : 'generated for each run';
  return words === undefined || words === EXACT ? origin : `${words}; ${origin}`;
}
