import { rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { z } from 'zod';
import { openBroker } from '../../../src/broker/open-broker';
import type { BrokerAccess } from '../../../src/broker/pacts/verification';
import { DEFAULT_SETTINGS } from '../../../src/broker/server/settings';
import { startServer } from '../../../src/broker/server/start';
import { messageOf } from '../../../src/support/errors';
import { readTextFile } from '../../../src/support/files/read-files';
import { parseJson } from '../../../src/support/json';
import { quickFolder } from '../../quick-folder';
import type { CaseResult, Suite } from '../suite';
import { waysTo, type Way } from './ways';

const text = z.string();
const labels = { version: text, branch: text.optional(), tags: z.array(text).optional() };
const pair = { consumer: text, provider: text };
const place = { app: text, environment: text, instance: text.optional() };

const Step = z.discriminatedUnion('do', [
  z.strictObject({ do: z.literal('publish'), ...pair, ...labels, content: text }),
  z.strictObject({ do: z.literal('verify'), ...pair, ...labels, consumerVersion: text, success: z.boolean() }),
  z.strictObject({ do: z.literal('version'), app: text, ...labels }),
  z.strictObject({ do: z.literal('environment'), name: text }),
  z.strictObject({ do: z.enum(['deploy', 'undeploy', 'release', 'end-support']), ...place, version: text.optional() }),
  z.strictObject({ do: z.literal('ask'), args: z.array(text), deployable: z.boolean() }),
]);
type Step = z.infer<typeof Step>;

const Stories = z.array(z.object({ name: text, steps: z.array(Step).nonempty() })).nonempty();
type Story = z.infer<typeof Stories>[number];

/** The gate's verdict or its refusal of the question. A crash or a mistyped flag must not pass for a no. */
const NO = /No: |The broker has no |Give one target|not both/;

/** In these, web 2 has no pacts. A Pact Broker says yes, and Handfast does once it is told that shop was dropped. */
const NEED_A_DROP = [
  'once the deployed consumer drops a provider, that provider is free',
  'a known version without any pact is deployable',
];

function withDrop({ name, steps }: Story): (Step | { do: 'drop' })[] {
  const last = steps.at(-1);
  if (!NEED_A_DROP.includes(name) || last?.do !== 'ask') return steps;
  return [...steps.slice(0, -1), { ...last, deployable: false }, { do: 'drop' }, last];
}

const RECORD_COMMANDS = {
  deploy: 'record-deployment',
  undeploy: 'record-undeployment',
  release: 'record-release',
  'end-support': 'record-support-ended',
};

/** Each story of gate-scenarios.json has its own database. The ways take turns to write it, and all ask its questions. */
export const gateSuite: Suite = async (dataFolder) => {
  const file = join(dataFolder, 'gate-scenarios.json');
  const stories = Stories.safeParse(parseJson(readTextFile(file), file));
  if (!stories.success) throw new Error(`${file} is not a list of stories:\n${z.prettifyError(stories.error)}`);
  for (const name of Object.keys(process.env)) if (name.startsWith('PACT_BROKER_')) delete process.env[name];

  const results: CaseResult[] = [];
  for (const [turn, story] of stories.data.entries()) {
    const folder = quickFolder('handfast-gate-');
    const database = join(folder, 'broker.db');
    const server = await startServer({ ...DEFAULT_SETTINGS, port: 0, database }, () => undefined);
    try {
      results.push(...(await playStory(story, waysTo(database, server.url), turn, folder)));
    } finally {
      await server.stop();
      rmSync(folder, { recursive: true, force: true });
    }
  }
  return results;
};

async function playStory(story: Story, ways: Way[], turn: number, folder: string): Promise<CaseResult[]> {
  const failures = new Map<Way, string>();
  for (const [index, step] of withDrop(story).entries()) {
    if (step.do === 'drop') {
      await ways[0]?.run(['drop-provider', ...flags({ consumer: 'web', provider: 'shop', version: '2' })]);
      continue;
    }
    const isQuestion = step.do === 'ask';
    for (const way of ways.filter((_, place) => isQuestion || place === turn % ways.length)) {
      const failure = await play(step, way, folder).then(() => undefined, messageOf);
      if (failure === undefined) continue;
      // No answer counts on a history that is not the story's.
      for (const spoilt of isQuestion ? [way] : ways) {
        if (!failures.has(spoilt)) failures.set(spoilt, `step ${index + 1} (${way.name}): ${failure}`);
      }
    }
  }
  return ways.map((way) => ({ name: `${story.name} (${way.name})`, failure: failures.get(way) }));
}

async function play(step: Step, way: Way, folder: string): Promise<void> {
  if (step.do === 'verify') return publishResult(step, way.access);
  const args = argumentsOf(step, folder);
  const { exitCode, stdout, stderr } = await way.run(args);
  const output = stdout + stderr;
  const isRight = step.do === 'ask' && !step.deployable ? exitCode > 0 && NO.test(output) : exitCode === 0;
  if (!isRight) throw new Error(`"${args.join(' ')}" exited with ${exitCode}\n${output}`);
}

function argumentsOf(step: Exclude<Step, { do: 'verify' }>, folder: string): string[] {
  switch (step.do) {
    case 'ask':
      return step.args;
    case 'publish':
      return [
        ...['publish', writePact(step, folder)],
        ...flags({ 'consumer-app-version': step.version, branch: step.branch, tag: step.tags?.join() }),
      ];
    case 'version':
      return [
        'create-or-update-version',
        ...flags({ pacticipant: step.app, version: step.version, branch: step.branch, tag: step.tags?.join() }),
      ];
    case 'environment':
      return ['create-environment', '--name', step.name];
    default: {
      const { app, version, environment, instance } = step;
      return [
        RECORD_COMMANDS[step.do],
        ...flags({ pacticipant: app, version, environment, 'application-instance': instance }),
      ];
    }
  }
}

function flags(values: Record<string, string | undefined>): string[] {
  return Object.entries(values).flatMap(([name, value]) => (value === undefined ? [] : [`--${name}`, value]));
}

function writePact({ consumer, provider, content }: Extract<Step, { do: 'publish' }>, folder: string): string {
  const file = join(folder, 'pact.json');
  const interactions = [{ description: content, request: { method: 'GET', path: '/' }, response: { status: 200 } }];
  const metadata = { pactSpecification: { version: '3.0.0' } };
  writeFileSync(
    file,
    JSON.stringify({ consumer: { name: consumer }, provider: { name: provider }, interactions, metadata }),
  );
  return file;
}

/** The story dictates the outcome, so no provider is started. */
async function publishResult(step: Extract<Step, { do: 'verify' }>, access: BrokerAccess): Promise<void> {
  const { consumer, consumerVersion, provider, version, branch, tags, success } = step;
  const broker = await openBroker(access, { create: false });
  try {
    const [pact] = await broker.pactsToVerify({ provider, selectors: [{ consumer, consumerVersion }] });
    if (pact === undefined) throw new Error(`${consumer} ${consumerVersion} has no pact with ${provider}`);
    await pact.publishResult({
      providerVersion: version,
      providerBranch: branch,
      providerTags: tags,
      success,
      interactions: [],
    });
  } finally {
    await broker.close();
  }
}
