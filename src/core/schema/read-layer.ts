import * as z from 'zod';
import { codedError, HandfastError, messageOf } from '../../support/errors';
import { isObject, own, withPlainNumbers, type JsonObject } from '../../support/json';
import { formatPath } from '../../support/json-path';
import type { HttpInteraction, MessageInteraction } from '../pact/model';
import { refuseFlaws } from './flaws';
import { formatPlace, LAYER_KEY, schemaChecks, type Layer, type SchemaCheck } from './layer';
import { Validator } from './validator';

const Place = z.array(z.union([z.string(), z.int().min(0), z.strictObject({ any: z.enum(['item', 'key']) })]));

const Check: z.ZodType = z.union([
  z.strictObject({
    at: Place,
    schema: z.looseObject({}),
    example: z.custom((example) => example !== undefined),
    unchecked: z.array(z.strictObject({ at: Place, reason: z.string() })).optional(),
  }),
  z.strictObject({ at: Place, some: z.lazy(() => z.array(Check)) }),
]);

const LayerFormat = z.strictObject({
  version: z.literal(1),
  path: z.string().optional(),
  request: z.array(Check).optional(),
  response: z.array(Check).optional(),
});

type Side = 'request' | 'response';

const PARTS = {
  http: { request: ['body', 'header', 'path', 'params', 'query'], response: ['body', 'header'] },
  message: { request: ['body', 'metadata'], response: ['body', 'metadata'] },
};

/**
 * Undefined if the interaction has no second layer. One that cannot be read in full is an error.
 * Trying a schema means compiling it, so a caller may name the only side whose checks it uses.
 */
export function readLayer(
  { kind, comments }: HttpInteraction | MessageInteraction,
  sides: Side[] = ['request', 'response'],
): Layer | undefined {
  const stored = own(comments, LAYER_KEY);
  if (stored === undefined) return undefined;
  const plain = withPlainNumbers(stored);
  const version = isObject(plain) ? plain.version : undefined;
  if (typeof version === 'number' && version > 1) throw unreadable(`it has version ${version}. Upgrade Handfast`);
  const [issue] = LayerFormat.safeParse(plain).error?.issues ?? [];
  if (issue !== undefined) {
    const place = formatPath(
      issue.path.filter((key) => typeof key !== 'symbol'),
      `comments.${LAYER_KEY}`,
    );
    throw unreadable(`${place}: ${issue.message}`);
  }
  // The parsed copy would lack a key named __proto__.
  const layer = plain as unknown as Layer;
  for (const side of sides) for (const check of schemaChecks(layer[side])) tryOut(check, side, PARTS[kind][side]);
  return layer;
}

function tryOut({ at, schema, example }: SchemaCheck, side: Side, parts: string[]): void {
  if (!parts.some((part) => part === at[0])) throw unreadable(`a check names no part of the ${side}`);
  let acceptsExample: boolean;
  try {
    refuseFlaws(schema as JsonObject);
    acceptsExample = Validator.of(schema).accepts(example);
  } catch (error) {
    throw unreadable(`the schema of ${formatPlace(at)}: ${messageOf(error)}`);
  }
  if (!acceptsExample) throw unreadable(`the schema of ${formatPlace(at)} rejects its own example`);
}

function unreadable(cause: string): HandfastError {
  return codedError('unreadable-schema', `The consumer's schema in this pact cannot be read: ${cause}.`);
}
