import { declaredSpecification, INTERACTION_LISTS } from '../../core/pact/content-identity';
import { STATE_KEYS } from '../../core/pact/model';
import { codedError, HandfastError } from '../../support/errors';
import type { PactText } from '../../support/files/read-files';
import { asText, canonicalJson, own, stringifyJson, type JsonObject } from '../../support/json';
import { groupBy } from '../../support/lists';
import { interactionsIn, readPactDocument, type PactDocument } from './pact-document';

const IDENTIFYING_FIELDS = ['type', 'description', ...STATE_KEYS];

/** One pact for each consumer and provider. A pair's only file is passed on unchanged. */
export function joinPacts(files: readonly PactText[]): PactText[] {
  const pairs = groupBy(files.map(readPactDocument), ({ consumer, provider }) => JSON.stringify([consumer, provider]));
  return [...pairs.values()].map((parts) => ({
    source: parts.map(({ source }) => source).join(' + '),
    text: parts.length === 1 ? parts[0].text : stringifyJson(join(parts), { indent: '  ' }),
  }));
}

function join(parts: [PactDocument, ...PactDocument[]]): JsonObject {
  const [first] = parts;
  const odd = parts.find((part) => specificationOf(part) !== specificationOf(first));
  if (odd !== undefined) {
    const remedy = 'Have both written in one version; `handfast record` and `handfast import` take --spec';
    throw cannotJoin(first, odd, `they follow different versions of the Pact specification. ${remedy}`);
  }
  const joined = { ...first.json };
  for (const key of INTERACTION_LISTS) {
    if (parts.some(({ json }) => Array.isArray(own(json, key)))) joined[key] = joinList(parts, key);
  }
  return joined;
}

/** Verifiers tell interactions apart by description and state, and may drop one of two that share them. */
function joinList(parts: PactDocument[], key: string): JsonObject[] {
  const entries = parts.flatMap((part) =>
    interactionsIn(part.json, [key]).map((interaction) => ({ part, interaction })),
  );
  const namesakes = groupBy(entries, ({ interaction }) =>
    canonicalJson(IDENTIFYING_FIELDS.map((field) => own(interaction, field) ?? null)),
  );
  return [...namesakes.values()].flatMap((group) => {
    const [first] = group;
    const kept = group.filter(({ part }) => part === first.part).map(({ interaction }) => interaction);
    const texts = new Set(kept.map(canonicalJson));
    const rival = group.find(({ interaction }) => !texts.has(canonicalJson(interaction)));
    if (rival === undefined) return kept;
    const description = stringifyJson(own(rival.interaction, 'description') ?? '');
    throw cannotJoin(first.part, rival.part, `they disagree about the interaction ${description}`);
  });
}

/** `3.0` and `3.0.0` are one version. */
function specificationOf({ json }: PactDocument): string {
  return asText(declaredSpecification(json) ?? '').replace(/(\.0)+$/, '');
}

function cannotJoin(one: PactDocument, other: PactDocument, cause: string): HandfastError {
  return codedError(
    'conflicting-pacts',
    `${one.source} and ${other.source} are both pacts of ${one.consumer} with ${one.provider}, but ${cause}.`,
  );
}
