import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { z } from 'zod';
import { openBroker } from '../../src/broker/open-broker';
import { messageOf } from '../../src/errors';
import { readTextFile } from '../../src/files/pact-files';
import { parseJson } from '../../src/pact/json';
import { runBrokerCommand } from './run-broker-command';
import type { CaseResult, Suite } from './suite';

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

const RECORD_COMMANDS = {
  deploy: 'record-deployment',
  undeploy: 'record-undeployment',
  release: 'record-release',
  'end-support': 'record-support-ended',
};

/** Plays each story of gate-scenarios.json on a database of its own. */
export const gateSuite: Suite = async (dataFolder) => {
  const file = join(dataFolder, 'gate-scenarios.json');
  const stories = Stories.safeParse(parseJson(readTextFile(file), file));
  if (!stories.success) throw new Error(`${file} is not a list of stories:\n${z.prettifyError(stories.error)}`);
  for (const name of Object.keys(process.env)) if (name.startsWith('PACT_BROKER_')) delete process.env[name];

  const results: CaseResult[] = [];
  for (const { name, steps } of stories.data) results.push({ name, failure: await failureOf(steps) });
  return results;
};

async function failureOf(steps: Step[]): Promise<string | undefined> {
  const folder = mkdtempSync(join(tmpdir(), 'handfast-gate-'));
  try {
    for (const [index, step] of steps.entries()) {
      const failure = await play(step, folder).then(() => undefined, messageOf);
      if (failure !== undefined) return `step ${index + 1}: ${failure}`;
    }
    return undefined;
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

async function play(step: Step, folder: string): Promise<void> {
  const database = join(folder, 'broker.db');
  if (step.do === 'verify') return publishResult(step, database);
  const args = argumentsOf(step, folder);
  const { exitCode, stdout, stderr } = await runBrokerCommand([...args, '--database', database]);
  const shouldSucceed = step.do !== 'ask' || step.deployable;
  if ((exitCode === 0) !== shouldSucceed)
    throw new Error(`"${args.join(' ')}" exited with ${exitCode}\n${stdout}${stderr}`);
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
  writeFileSync(file, JSON.stringify({ consumer: { name: consumer }, provider: { name: provider }, interactions }));
  return file;
}

/** The story dictates the outcome, so no provider is started. */
async function publishResult(step: Extract<Step, { do: 'verify' }>, database: string): Promise<void> {
  const { consumer, consumerVersion, provider, version, branch, tags, success } = step;
  const broker = await openBroker({ database }, { create: false });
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
