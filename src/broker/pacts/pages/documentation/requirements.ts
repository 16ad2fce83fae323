import type { MessageTree } from '../../../../core/match/message';
import type { RequestTree } from '../../../../core/match/request';
import type { ResponseTree } from '../../../../core/match/response';
import { nodeAt, type Node } from '../../../../core/match/tree';
import type { ByCategory } from '../../../../core/pact/model';
import { schemaChecks, type SchemaCheck } from '../../../../core/schema/layer';
import { isObject, own, type Json } from '../../../../support/json';
import type { Segment, ValuePath } from '../../../../support/json-path';
import { formatPath } from '../../../../support/json-path';
import { EXACT, ruleWords } from './rule-words';
import { SchemaView } from './schema-words';

export interface Requirement {
  words: string | undefined;
  /** For the value's members. */
  schema?: SchemaView;
}

type Tree = RequestTree | ResponseTree | MessageTree;

/** What a request, response or message asks of its values: by the consumer's schema, or else by the matching rules. */
export class Requirements {
  private readonly checks: SchemaCheck[];

  /** With no tree, nothing is said: the rules could not be read. */
  constructor(
    private readonly tree: Tree | undefined,
    private readonly generators: ByCategory,
  ) {
    this.checks = schemaChecks(tree?.checks);
  }

  /** `inherited` is the part of an enclosing value's schema that is about this one. */
  inBody(at: ValuePath, example: Json, inherited?: SchemaView): Requirement {
    const schema = this.schemaAt(['body', ...at], example) ?? inherited;
    const words = wordsFor(nodeAt(this.tree?.body?.tree?.root, at), example, schema);
    return { words: withOrigin(words, own(this.generators.body, formatPath(at))), schema };
  }

  /** For the path or the status, or by name for a header, a query parameter or a key of the metadata. */
  of(category: string, name: string | undefined, example: Json): string | undefined {
    const schema = this.schemaAt(name === undefined ? [category] : [category, name]);
    const generators = own(this.generators, category);
    return withOrigin(
      wordsFor(this.nodeOf(category, name ?? ''), example, schema),
      name === undefined ? generators : own(generators, name),
    );
  }

  private nodeOf(category: string, name: string): Node | undefined {
    const { tree } = this;
    if (tree === undefined || 'metadata' in tree) return nodeAt(tree?.metadata, [name]);
    if (category === 'header') return tree.headers.find((header) => header.name === name)?.field;
    if ('status' in tree) return tree.status;
    return category === 'path' ? tree.path.node : nodeAt(tree.query, [name]);
  }

  private schemaAt(place: ValuePath, example?: Json): SchemaView | undefined {
    const here = this.checks.filter(({ at }) => at.length === place.length && leadsTo(at, place));
    // The items of one list may each have a schema of their own.
    const check = here.find((one) => JSON.stringify(one.example) === JSON.stringify(example)) ?? here[0];
    return check && new SchemaView(check.schema, example === undefined ? check.example : example);
  }
}

function wordsFor(found: Node | undefined, example: Json, schema: SchemaView | undefined): string | undefined {
  // A header or a field is a list of texts in the tree, and one text on the page.
  const isField = Array.isArray(found?.example) && typeof example === 'string';
  const node = isField ? nodeAt(found, [0]) : found;
  const byRule = node && ruleWords(node, example);
  // A test may pin one value inside a schema's example.
  const isPinned = byRule === EXACT && (found?.isNamed === true || node?.isNamed === true);
  return schema === undefined || isPinned ? byRule : schema.words();
}

function leadsTo(path: readonly Segment[], at: ValuePath): boolean {
  return path.every((step, index) =>
    typeof step === 'object' ? step.any === 'key' || typeof at[index] === 'number' : String(step) === String(at[index]),
  );
}

function withOrigin(words: string | undefined, generator: Json | undefined): string | undefined {
  if (!isObject(generator)) return words;
  const { type, expression } = generator;
  const isFromState = type === 'ProviderState' && typeof expression === 'string';
  const origin = isFromState ? `from the state, as ${expression}` : 'generated for each run';
  return words === undefined || words === EXACT ? origin : `${words}; ${origin}`;
}
