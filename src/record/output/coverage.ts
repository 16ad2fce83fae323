import { isNoErrorsCheck } from '../../core/match/graphql';
import { readAllRules, withInner } from '../../core/match/matchers';
import { jsonOf } from '../../core/pact/body';
import { cameWithV4 } from '../../core/pact/rules';
import type { Check, SchemaCheck } from '../../core/schema/layer';
import { formatCheckPath, LAYER_KEY, schemaChecks, type Layer } from '../../core/schema/layer';
import { shapeOf } from '../../core/schema/shape';
import { Validator } from '../../core/schema/validator';
import { variantsOf, type Variant } from '../../core/schema/variants';
import { own } from '../../support/json';
import { groupBy } from '../../support/lists';
import { toModel, type RecordedPact, type WrittenInteraction } from './assemble';
import type { Gap } from './outcome';

/** These were written a moment ago by Handfast itself, so they are not validated again. */
function layerOf({ comments }: WrittenInteraction): Partial<Layer> {
  return (own(comments, LAYER_KEY) ?? {}) as Partial<Layer>;
}

/** The schemas that the consumer's test gave, with those inside a `jsonString()` at the path of that string. */
function consumerSchemas(checks: readonly Check[] | undefined): SchemaCheck[] {
  return schemaChecks(checks)
    .filter((check) => !isNoErrorsCheck(check))
    .flatMap((check) => [
      check,
      ...consumerSchemas(check.inside?.checks).map((inner) => ({ ...inner, at: [...check.at, ...inner.at] })),
    ]);
}

const IDENTIFIER = /(?<=\/)(\d+|[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12})(?=\/|$)/gi;

/** `/products/1` and `/products/2` are one operation, and so is `/products/{productId}`. */
function operationOf(interaction: WrittenInteraction): string {
  if (interaction.request?.path === undefined) return `the message "${interaction.description}"`;
  const path = layerOf(interaction).path ?? interaction.request.path;
  return `${interaction.request.method} ${path.replace(IDENTIFIER, '{id}').replace(/\{[^}]*\}/g, '{id}')}`;
}

function byOperation(pact: RecordedPact, find: (interaction: WrittenInteraction) => string[]): Gap[] {
  return [...groupBy(pact.interactions, operationOf)]
    .map(([operation, interactions]) => ({ ...pact, operation, details: [...new Set(interactions.flatMap(find))] }))
    .filter(({ details }) => details.length > 0);
}

/** An error schema is an API's one envelope for all operations, and a message's variants may each have a description. */
function scopeOf(interaction: WrittenInteraction): string {
  if (interaction.response?.status === undefined) return 'messages';
  return interaction.response.status >= 400 ? 'errors' : operationOf(interaction);
}

/** What the schemas of responses and messages allow, and no interaction in the same scope shows. */
export function variantsNotShown(pact: RecordedPact): Gap[] {
  const validators = new Map<string, { id: number; validator: Validator }>();
  const variantsIn = (interaction: WrittenInteraction): (Variant & { key: string })[] =>
    consumerSchemas(layerOf(interaction).response).flatMap(({ at, schema, example }) => {
      const text = JSON.stringify(schema);
      const known = validators.get(text) ?? { id: validators.size, validator: Validator.of(schema) };
      validators.set(text, known);
      const scope = scopeOf(interaction);
      const variants = variantsOf(shapeOf(known.validator, example), formatCheckPath(at));
      return variants.map((variant) => ({ ...variant, key: `${known.id} ${scope} ${variant.label}` }));
    });
  const found = new Map(pact.interactions.map((interaction) => [interaction, variantsIn(interaction)]));
  const shown = new Set([...found.values()].flat().flatMap(({ key, isShown }) => (isShown ? key : [])));
  return byOperation(pact, (interaction) =>
    (found.get(interaction) ?? []).flatMap(({ key, label }) => (shown.has(key) ? [] : label)),
  );
}

/** What the consumer's schemas check and the pact cannot. */
export function uncheckedParts(pact: RecordedPact): Gap[] {
  return byOperation(pact, (interaction) =>
    (['request', 'response'] as const).flatMap((side) =>
      consumerSchemas(layerOf(interaction)[side]).flatMap((check) =>
        (check.unchecked ?? []).map(
          ({ at, reason }) =>
            `${interaction.request ? `${side} ` : ''}${formatCheckPath([...check.at, ...at])} (${reason})`,
        ),
      ),
    ),
  );
}

/** What a V3 file cannot say, or says in terms that an old verifier may not know. */
export function lostInV3(pact: RecordedPact): Gap[] {
  return byOperation(pact, (written) => {
    const interaction = toModel(written);
    const [bodies, rules] =
      interaction.kind === 'http'
        ? [[interaction.request.body, interaction.response.body], interaction.response.rules]
        : [[interaction.messages[0].contents], interaction.messages[0].rules];
    const whole = interaction.kind === 'http' ? 'a response' : 'a message';
    return [
      ...schemaChecks(layerOf(written).response).map(({ at }) => `the schema of ${formatCheckPath(at)}`),
      ...(bodies.some((body) => jsonOf(body) === null)
        ? ['the body null, which other verifiers take for the string "null"']
        : []),
      ...withInner(readAllRules(rules, whole).flatMap(({ matchers }) => matchers)).flatMap(({ kind }) =>
        cameWithV4(kind) ? [`needs the matcher ${kind}`] : [],
      ),
    ];
  });
}
