import type { InteractionResult, StateHandlers } from 'handfast';
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { namesIn } from '../../../src/core/generate/state-values';
import { readTextFile } from '../../../src/support/files/read-files';
import { isObject, parseJson, stringifyJson, type Json, type JsonObject } from '../../../src/support/json';
import type { CaseResult, Suite } from '../suite';
import { asText, type Change } from './example-message';
import { canChange, ExampleProvider, type Turn } from './example-provider';
import { explain, verifyTexts } from './run-verification';
import { SELF_CONTRADICTING } from './self-contradicting';

/** Other people's pacts: each must pass against its own examples, and fail once a part of the answer is changed. */
export const pactsSuite: Suite = async (dataFolder) => {
  const folder = join(dataFolder, 'pacts');
  const files = readdirSync(folder).filter((file) => file.endsWith('.json'));
  if (files.length === 0) throw new Error(`${folder} holds no pacts.`);
  const results: CaseResult[] = [];
  for (const file of files.sort()) results.push(...(await checkPact(join(folder, file), file)));
  return results;
};

function listAt(json: Json | undefined): JsonObject[] {
  return Array.isArray(json) ? json.filter((item) => isObject(item)) : [];
}

/** A word that the error must have, if the file shows that the interaction is beyond Handfast. */
function obstacleIn(interaction: JsonObject): string | undefined {
  if ('pluginConfiguration' in interaction) return 'plugin';
  return stringifyJson(interaction.response ?? null).includes('"match":"value"') ? 'matcher "value"' : undefined;
}

function statesFor(interactions: JsonObject[]): StateHandlers {
  const names = interactions.flatMap(({ providerStates, providerState, provider_state }) => [
    ...listAt(providerStates).map(({ name }) => name),
    providerState ?? provider_state,
  ]);
  const values = Object.fromEntries(namesIn(stringifyJson(interactions)).map((name) => [name, 7]));
  return Object.fromEntries(names.map((name) => [asText(name), () => values]));
}

/** The pact with an interaction for each turn. The descriptions differ, or equal interactions would be replayed once. */
function pactOfTurns(pact: JsonObject, turns: Turn[]): string {
  const changed = turns.map((turn, index) => ({ ...turn.interaction, description: descriptionOf(turn, index) }));
  const key = listAt(pact.messages).length > 0 ? 'messages' : 'interactions';
  return stringifyJson({ ...pact, interactions: [], messages: [], [key]: changed });
}

function descriptionOf({ interaction, change }: Turn, index: number): string {
  return `${asText(interaction.description)} (${index}, with its ${change} changed)`;
}

/** The pact as it is and all its changes share one verification. */
async function checkPact(path: string, file: string): Promise<CaseResult[]> {
  const text = readTextFile(path);
  const json = parseJson(text, file) as JsonObject;
  const interactions = [...listAt(json.interactions), ...listAt(json.messages)];
  const replayable = interactions.filter((interaction) => obstacleIn(interaction) === undefined);
  const turnsWith = (change: Change): Turn[] =>
    replayable.filter((interaction) => canChange(interaction, change)).map((interaction) => ({ interaction, change }));
  const changed = (['status', 'headers', 'metadata', 'body'] as const).flatMap(turnsWith);

  const { app, producer, complaints } = new ExampleProvider([...turnsWith('nothing'), ...changed]);
  const texts = changed.length > 0 ? [text, pactOfTurns(json, changed)] : [text];
  const descriptions = [...interactions.map(({ description }) => asText(description)), ...changed.map(descriptionOf)];
  const messages = Object.fromEntries(descriptions.map((description) => [description, producer]));
  const report = await verifyTexts(texts, { app, messages, states: statesFor(interactions) });
  const problems = [...report.errors.map(({ message }) => message), ...complaints];
  if (problems.length > 0) return [{ name: file, failure: problems.join('\n') }];
  const outcomes = changed.map((turn, index) => ({
    ...turn,
    result: report.interactions[interactions.length + index],
  }));

  return interactions.map((interaction, index) => {
    const name = `${file}: ${asText(interaction.description)}`;
    const obstacle = obstacleIn(interaction);
    const plain = report.interactions[index];
    if (obstacle !== undefined) {
      const { code, message = '' } = plain?.error ?? {};
      const isTrue = code === 'unsupported' && message.includes(obstacle);
      return isTrue ? { name, exception: message } : { name, failure: `Not unsupported, but ${explain(plain)}` };
    }
    const missed = outcomes.find(
      (turn) => turn.interaction === interaction && !isCaught(turn.change, turn.result, plain),
    );
    if (missed) return { name, failure: `With its ${missed.change} changed, ${explain(missed.result)}` };

    const { reason, paths = [] } = SELF_CONTRADICTING[name] ?? SELF_CONTRADICTING[file] ?? {};
    const failedAt = plain?.mismatches.map((found) => found.path).sort();
    const isAsExpected =
      reason === undefined ? plain?.status === 'passed' : String(failedAt) === String(paths.toSorted());
    return isAsExpected ? { name, exception: reason } : { name, failure: `Its own example ${explain(plain)}` };
  });
}

/** A mismatch that the unchanged answer has too proves nothing. */
function isCaught(
  change: Change,
  result: InteractionResult | undefined,
  plain: InteractionResult | undefined,
): boolean {
  const place = { status: /^status$/, headers: /^header\./, metadata: /^metadata\./, body: /^\$/, nothing: /^/ }[
    change
  ];
  const isNew = (text: string): boolean => !plain?.mismatches.some(({ message }) => message === text);
  return result?.mismatches.some(({ path, message }) => place.test(path) && isNew(message)) === true;
}
