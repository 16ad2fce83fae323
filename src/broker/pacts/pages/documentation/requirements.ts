import type { BodyTree } from '../../../../core/match/body/format';
import type { MessageTree } from '../../../../core/match/message';
import type { RequestTree } from '../../../../core/match/request';
import type { ResponseTree } from '../../../../core/match/response';
import { nodeAt, type Node } from '../../../../core/match/tree';
import type { ByCategory } from '../../../../core/pact/model';
import { schemaChecks, type SchemaCheck } from '../../../../core/schema/layer';
import { asText, isObject, mapValues, own, type Json } from '../../../../support/json';
import { parsePath, type Segment, type ValuePath } from '../../../../support/json-path';
import { EXACT, fieldWords, ruleWords } from './rule-words';
import { SchemaView } from './schema-words';

export interface Requirement {
  words: string | undefined;
  /** For the value's members. */
  schema?: SchemaView;
}

/** Of a query value, a header or a field of a form. */
export interface FieldRequirement {
  values: { text: string; words: string | undefined }[];
  /** What is asked of the values together, such as their number. */
  ofAll?: string;
}

type Tree = RequestTree | ResponseTree | MessageTree;

/** What a request, response or message asks of its values: by the consumer's schema, or else by the matching rules. */
export class Requirements {
  private readonly checks: SchemaCheck[];
  private readonly generatorsByPath: Record<string, { key: string; path?: Segment[]; generator: Json }[]>;

  /** With no tree, nothing is said: the rules could not be read. */
  constructor(
    private readonly tree: Tree | undefined,
    private readonly generators: ByCategory,
  ) {
    this.checks = schemaChecks(tree?.checks);
    this.generatorsByPath = mapValues(generators, (byKey) =>
      Object.entries(byKey).map(([key, generator]) => ({
        key,
        path: parsePath(key) ?? parsePath(`$.${key}`),
        generator,
      })),
    );
  }

  get body(): BodyTree | undefined {
    return this.tree?.body?.tree;
  }

  /** Ruby's tools put one pattern on the whole query. */
  get wholeQuery(): { text: string; words: string | undefined } | undefined {
    const node = this.tree && 'query' in this.tree ? this.tree.query : undefined;
    return typeof node?.example === 'string' ? { text: node.example, words: ruleWords(node, '') } : undefined;
  }

  /** `inherited` is the part of an enclosing value's schema that is about this one. */
  inBody(at: ValuePath, example: Json, inherited?: SchemaView): Requirement {
    const schema = this.schemaAt(['body', ...at], example) ?? inherited;
    const words = wordsFor(nodeAt(this.body?.root, at), example, schema);
    return { words: withOrigin(words, this.generatorAt('body', at)), schema };
  }

  /** Tools leave an element's index out of a generator's path, and some the `#text` too. */
  inXml(at: ValuePath, node: Node): string | undefined {
    const steps = at.filter((step) => typeof step === 'string');
    const places = [at, steps, steps.filter((name) => name !== '#text')];
    const generator = places.map((place) => this.generatorAt('body', place)).find(Boolean);
    return withOrigin(ruleWords(node, ''), generator);
  }

  of(category: 'path' | 'status', example: Json): string | undefined {
    const { tree } = this;
    const node = tree && ('status' in tree ? tree.status : 'path' in tree ? tree.path.node : undefined);
    return withOrigin(wordsFor(node, example, this.schemaAt([category])), own(this.generators, category));
  }

  inMetadata(name: string, example: Json): string | undefined {
    const node = nodeAt(this.tree && 'metadata' in this.tree ? this.tree.metadata : undefined, [name]);
    return withOrigin(wordsFor(node, example, this.schemaAt(['metadata', name])), this.generatorAt('metadata', [name]));
  }

  ofField(category: 'query' | 'header' | 'body', name: string, given: string[]): FieldRequirement {
    const field = this.fieldNode(category, name);
    // The matcher joins or splits the lines of a header, as its rules need.
    const texts = Array.isArray(field?.example) ? field.example.map(asText) : given;
    const schema = this.schemaAt([category, name]) ?? this.schemaAt([category])?.field(name);
    const ofAll = field && fieldWords(field);
    const values = texts.map((text, index) => {
      // Under OR, the members are those of one alternative alone.
      const node = field?.alternatives ? field : nodeAt(field, [index]);
      const byRule = node ? ruleWords(node, text) : field && 'not required';
      const isPinned = byRule === EXACT && (field?.isNamed === true || node?.isNamed === true);
      const words = schema === undefined || isPinned ? byRule : schema.ofValue(index).words();
      const generator = this.generatorAt(category, [name, index]) ?? this.generatorAt(category, [name]);
      return { text, words: withOrigin(words, generator) };
    });
    return { values, ofAll };
  }

  private fieldNode(category: string, name: string): Node | undefined {
    const { tree } = this;
    if (category === 'body') return nodeAt(this.body?.root, [name]);
    if (tree === undefined || 'metadata' in tree) return undefined;
    if (category === 'header') return tree.headers.find((header) => header.name === name)?.field;
    return 'query' in tree ? nodeAt(tree.query, [name]) : undefined;
  }

  private schemaAt(place: ValuePath, example?: Json): SchemaView | undefined {
    const here = this.checks.filter(({ at }) => names(at, place));
    // The items of one list may each have a schema of their own.
    const check = here.find((one) => JSON.stringify(one.example) === JSON.stringify(example)) ?? here[0];
    return check && new SchemaView(check.schema, example === undefined ? check.example : example);
  }

  private generatorAt(category: string, at: ValuePath): Json | undefined {
    const fold = <Step>(step: Step): Step | string =>
      category === 'header' && typeof step === 'string' ? step.toLowerCase() : step;
    const place = at.map(fold);
    return own(this.generatorsByPath, category)?.find(
      ({ key, path }) => (place.length === 1 && fold(key) === place[0]) || (path && names(path.map(fold), place)),
    )?.generator;
  }
}

function wordsFor(node: Node | undefined, example: Json, schema: SchemaView | undefined): string | undefined {
  const byRule = node && ruleWords(node, example);
  // A test may pin one value inside a schema's example.
  const isPinned = byRule === EXACT && node?.isNamed === true;
  return schema === undefined || isPinned ? byRule : schema.words();
}

function names(path: readonly Segment[], at: ValuePath): boolean {
  const fits = (step: Segment, index: number): boolean =>
    typeof step === 'object' ? step.any === 'key' || typeof at[index] === 'number' : String(step) === String(at[index]);
  return path.length === at.length && path.every(fits);
}

function withOrigin(words: string | undefined, generator: Json | undefined): string | undefined {
  if (!isObject(generator) || generator.type === undefined) return words;
  const { type, expression } = generator;
  const isFromState = type === 'ProviderState' && typeof expression === 'string';
  const origin = isFromState ? `from the state, as ${expression}` : 'generated for each run';
  return words === undefined || words === EXACT ? origin : `${words}; ${origin}`;
}
