import assert from 'node:assert/strict';
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { messageOf } from '../../../src/support/errors';
import { quickFolder } from '../../quick-folder';
import type { CaseResult, Suite } from '../suite';
import { EXCEPTIONS, type Exception } from './exceptions';
import { Fixtures } from './fixtures';
import { openRecorder, type Recorder } from './recorder';
import { readScenarios, type Scenario, type Step } from './scenarios';
import { allSteps } from './steps';
import { NotOffered, type Definition, type World } from './world';

/** The scenarios of the Pact compatibility suite. */
export const compatibilitySuite: Suite = async (dataFolder) => {
  const root = join(dataFolder, 'compatibility-suite');
  const scenarios = readScenarios(join(root, 'features'));
  const fixtures = new Fixtures(join(root, 'fixtures'));
  const results: CaseResult[] = [];
  const recorder = await openRecorder();
  try {
    for (const scenario of scenarios) results.push(await play(scenario, fixtures, recorder));
  } finally {
    recorder.close();
  }
  const idle = EXCEPTIONS.filter((listed) => !scenarios.some(({ name }) => listed.scenarios.test(name)));
  return [...results, ...idle.map(({ reason }) => ({ name: reason, failure: 'No scenario has this exception.' }))];
};

async function play({ name, version, steps }: Scenario, fixtures: Fixtures, recorder: Recorder): Promise<CaseResult> {
  const listed = EXCEPTIONS.find(({ scenarios }) => scenarios.test(name));
  const mustStop = listed !== undefined && listed.instead === undefined;
  const toRun = steps.flatMap((step) => asAmended(step, listed));
  if (listed?.instead && steps.every((step) => toRun.includes(step)))
    return { name, failure: 'It is listed, but none of its steps is.' };

  const folder = quickFolder('handfast-compatibility-');
  const world: World = { version, fixtures, recorder, folder, exchanges: new Map(), cleanUps: [] };
  const definitions = allSteps(world);
  let current = '';
  try {
    for (const step of toRun) {
      current = step.text;
      await runStep(step, definitions);
    }
    return mustStop ? { name, failure: 'It is listed, but passes.' } : { name, exception: listed?.reason };
  } catch (error) {
    if (mustStop && error instanceof NotOffered) return { name, exception: listed.reason };
    return { name, failure: `At: ${current}\n${messageOf(error)}` };
  } finally {
    for (const cleanUp of world.cleanUps) await cleanUp();
    recorder.reset();
    rmSync(folder, { recursive: true, force: true });
  }
}

function asAmended(step: Step, listed: Exception | undefined): Step[] {
  const [pattern, texts] = listed?.instead?.find(([one]) => whole(one).test(step.text)) ?? [];
  return pattern && texts ? texts.map((text) => ({ ...step, text: step.text.replace(whole(pattern), text) })) : [step];
}

/** A group that took no part is an empty text. */
function runStep(step: Step, definitions: Definition[]): unknown {
  const [found, ...others] = definitions.filter(([pattern]) => whole(pattern).test(step.text));
  assert(found !== undefined, 'This step is unknown.');
  assert(others.length === 0, 'This step has several definitions.');
  const [pattern, run] = found;
  const groups = whole(pattern).exec(step.text)?.slice(1) ?? [];
  return run(step, ...groups.map((group = '') => group.replaceAll('\\"', '"')));
}

function whole({ source }: RegExp): RegExp {
  return new RegExp(`^(?:${source})$`);
}
