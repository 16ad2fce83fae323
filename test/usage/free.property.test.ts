import fc from 'fast-check';
import * as z from 'zod';
import { Content } from '../../src/core/match/body/content';
import { jsonBody, jsonOf } from '../../src/core/pact/body';
import type { HttpInteraction } from '../../src/core/pact/model';
import { matchSchemas } from '../../src/core/schema/judge';
import { readLayer } from '../../src/core/schema/read-layer';
import { schema } from '../../src/record/template/schema';
import { HandfastError } from '../../src/support/errors';
import { isObject } from '../../src/support/json';
import { formatPath, isAddressable, parsePath } from '../../src/support/json-path';
import { generatedSchema } from '../schema/generated-schemas';
import { accepts } from '../schema/two-rules';
import { runs, seedOr } from '../support/search';
import { recorded, verdict } from './support';

type Path = (string | number)[];

/** The fields that a zod schema names, read from zod and not from the pact. */
function namedIn({ _zod: { def } }, at: Path = []): Path[] {
  const inner = (zod, ...steps: Path) => (zod ? namedIn(zod, [...at, ...steps]) : []);
  return [
    ...Object.keys(def.shape ?? {})
      .filter((key) => key !== '__proto__')
      .flatMap((key) => [[...at, key], ...inner(def.shape[key], key)]),
    ...[def.element, def.rest, ...(def.items ?? [])].flatMap((item) => inner(item, 0)),
    ...[def.valueType, def.catchall].flatMap((value) => inner(value, 'a')),
    ...[def.innerType, def.in, def.left, def.right, ...(def.options ?? [])].flatMap((arm) => inner(arm)),
  ];
}

function fieldsOf(value, at: Path = []): Path[] {
  if (Array.isArray(value)) return value.flatMap((item, index) => fieldsOf(item, [...at, index]));
  if (!isObject(value)) return [];
  return Object.keys(value).flatMap((key) => [[...at, key], ...fieldsOf(value[key], [...at, key])]);
}

/** What a provider would send: the example, and a field more in each object. */
function withExtras(value) {
  if (Array.isArray(value)) return value.map(withExtras);
  if (!isObject(value)) return value;
  return Object.fromEntries([['surplus', 1], ...Object.entries(value).map(([key, item]) => [key, withExtras(item)])]);
}

function without(value, path: Path) {
  const copy = JSON.parse(JSON.stringify(value));
  delete path.slice(0, -1).reduce((parent, key) => parent[key], copy)[path.at(-1)];
  return copy;
}

const canBeAsked = (path: Path) => path.every((step) => typeof step === 'number' || isAddressable(step));

test('a field that is called free can go, and one that the schema names is never called free', () => {
  const cases = generatedSchema.chain(({ zod, source, values }) => values.map((value) => ({ zod, source, value })));
  const counts = { free: 0, named: 0 };
  const property = fc.property(cases, ({ zod: inner, value }) => {
    const [zod, example] = [z.object({ top: inner }), JSON.parse(JSON.stringify({ top: value }))];
    if (!accepts(zod, example)) return;
    let pact;
    try {
      pact = recorded(schema(zod, example));
    } catch (error) {
      if (error instanceof HandfastError) return;
      throw error;
    }
    for (const path of [...namedIn(zod), ...fieldsOf(example)].filter(canBeAsked)) {
      counts.named += 1;
      expect([path, verdict(pact, formatPath(path))]).not.toEqual([path, 'free']);
    }

    const interaction: HttpInteraction = pact.pact.interactions[0];
    const { response } = interaction;
    const broken = (body) =>
      matchSchemas(readLayer(interaction).response, {
        body: new Content(jsonBody(body).bytes),
        isJson: true,
        texts: () => [],
      }).mismatches;
    const sent = withExtras(example);
    if (broken(sent).length > 0) return;
    for (const path of fieldsOf(sent).filter((one) => canBeAsked(one) && verdict(pact, formatPath(one)) === 'free')) {
      counts.free += 1;
      expect(broken(without(sent, path))).toEqual([]);
      // The standard layer wants what its example has, and what a rule names.
      expect(
        path.reduce((value, key) => (Object.hasOwn(value ?? {}, key) ? value[key] : undefined), jsonOf(response.body)),
      ).toBeUndefined();
      const rules = Object.keys(response.rules.body ?? {}).map(parsePath);
      const names = (rule) =>
        rule.length === path.length &&
        rule.every((step, i) => typeof step === 'object' || String(step) === String(path[i]));
      expect(rules.filter((rule) => rule.at(-1) === path.at(-1) && names(rule))).toEqual([]);
    }
  });
  fc.assert(property, { seed: seedOr(7), numRuns: runs(100) });
  expect(Math.min(counts.free, counts.named)).toBeGreaterThan(30);
});
