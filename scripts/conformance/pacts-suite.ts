import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import type { InteractionResult, StateHandlers } from 'handfast';
import { readTextFile } from '../../src/files/pact-files';
import { isObject, parseJson, stringifyJson, type Json, type JsonObject } from '../../src/pact/json';
import { namesIn } from '../../src/pact/state-expression';
import { asText } from './example-message';
import { canChange, ExampleProvider, type Change } from './example-provider';
import { explain, verifyFile } from './run-verification';
import { SELF_CONTRADICTING } from './self-contradicting';
import type { CaseResult, Suite } from './suite';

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
  if (!('request' in interaction) || asText(interaction.type).endsWith('/Messages')) return 'message';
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

async function checkPact(path: string, file: string): Promise<CaseResult[]> {
  const json = parseJson(readTextFile(path), file) as JsonObject;
  const interactions = [...listAt(json.interactions), ...listAt(json.messages)];
  const replayable = interactions.filter((interaction) => obstacleIn(interaction) === undefined);
  const changes = (['status', 'headers', 'body'] as const).filter((change) =>
    replayable.some((interaction) => canChange(interaction, change)),
  );
  const run = async (change: Change): Promise<{ change: Change; results: InteractionResult[]; problems: string[] }> => {
    const { app, complaints } = new ExampleProvider(replayable, change);
    const report = await verifyFile(path, { app, states: statesFor(interactions) });
    return { change, results: report.interactions, problems: [...report.errors.map((e) => e.message), ...complaints] };
  };
  const runs = await Promise.all(['nothing' as const, ...changes].map(run));
  const problems = runs[0]?.problems ?? [];
  if (problems.length > 0) return [{ name: file, failure: problems.join('\n') }];

  return interactions.map((interaction, index) => {
    const name = `${file}: ${asText(interaction.description)}`;
    const obstacle = obstacleIn(interaction);
    const [plain, ...changed] = runs.map(({ change, results }) => ({ change, result: results[index] }));
    if (obstacle !== undefined) {
      const { code, message = '' } = plain?.result?.error ?? {};
      const isTrue = code === 'unsupported' && message.includes(obstacle);
      return isTrue
        ? { name, exception: message }
        : { name, failure: `Not unsupported, but ${explain(plain?.result)}` };
    }
    const missed = changed.find(
      ({ change, result }) => canChange(interaction, change) && !isCaught(change, result, plain?.result),
    );
    if (missed) return { name, failure: `With its ${missed.change} changed, ${explain(missed.result)}` };

    const { reason, paths = [] } = SELF_CONTRADICTING[name] ?? SELF_CONTRADICTING[file] ?? {};
    const failedAt = plain?.result?.mismatches.map((found) => found.path).sort();
    const isAsExpected =
      reason === undefined ? plain?.result?.status === 'passed' : String(failedAt) === String(paths.toSorted());
    return isAsExpected ? { name, exception: reason } : { name, failure: `Its own example ${explain(plain?.result)}` };
  });
}

/** A mismatch that the unchanged answer has too proves nothing. */
function isCaught(
  change: Change,
  result: InteractionResult | undefined,
  plain: InteractionResult | undefined,
): boolean {
  const place = change === 'status' ? /^status$/ : change === 'headers' ? /^header\./ : /^\$/;
  const isNew = (text: string): boolean => !plain?.mismatches.some(({ message }) => message === text);
  return result?.mismatches.some(({ path, message }) => place.test(path) && isNew(message)) === true;
}
