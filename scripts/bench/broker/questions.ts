import type { Client } from './client';
import { AGE, APPLICATIONS, daysAgo, nameOf, versionOf } from './history';

/** Asks about one application, and says whether the answer is the right one. */
type Question = (client: Client, application: string) => Promise<boolean>;

const gate =
  (age: number, deployable: boolean): Question =>
  async (client, application) => {
    const { summary, matrix } = await client.canIDeploy(application, versionOf(age));
    return summary.deployable === deployable && matrix.length === 10;
  };

const pacts =
  (query: object, count: number): Question =>
  async (client, application) =>
    (await client.pactsForVerification(application, query))._embedded.pacts.length === count;

const PENDING = { providerVersionBranch: 'main', includePendingStatus: true };

export const QUESTIONS = {
  'can-i-deploy, yes': gate(AGE.mainHead, true),
  'can-i-deploy, no and why': gate(AGE.onFeatureBranch, false),
  'pacts to verify': pacts({}, 5),
  'pacts to verify, pending and WIP': pacts({ ...PENDING, includeWipPactsSince: daysAgo(3) }, 10),
};

const page =
  (targetOf: (application: string) => string, shows: string): Question =>
  async (client, application) =>
    (await client.page(targetOf(application))).includes(shows);

const gateTarget = (name: string): string =>
  `/can-i-deploy?pacticipant=${name}&version=${versionOf(AGE.onFeatureBranch)}&environment=production`;
const providerOf = (name: string): string => nameOf(Number(name.slice(4)) + 1);
const pairOf = (name: string): string => `provider/${providerOf(name)}/consumer/${name}`;

export const PAGES = {
  'page: overview': page(() => '/', '1000 integrations'),
  'page: overview, searched': page((name) => `/?environment=production&search=${name}`, 'of 1000 integrations'),
  'page: applications': page(() => '/pacticipants', 'Page 1 of 4'),
  'page: an application': page((name) => `/pacticipants/${name}`, 'feature-0'),
  'page: can-i-deploy, no and why': page(gateTarget, 'Why, and what to do'),
  "page: a pair's matrix": page((name) => `/matrix/${pairOf(name)}`, 'Passed'),
  'page: a pact': page((name) => `/pacts/${pairOf(name)}/latest`, 'a request for product 9'),
  'page: field usage': page((name) => `/pacticipants/${name}/usage`, '$.price'),
};

export async function ask(question: Question, client: Client, application: number): Promise<void> {
  if (!(await question(client, nameOf(application)))) throw new Error(`A wrong answer about ${nameOf(application)}.`);
}

/** Each client's times in ms, sorted. They take turns, so that the machine's noise falls on all alike. */
export async function timeQuestion(question: Question, clients: Client[]): Promise<number[][]> {
  const times = clients.map((): number[] => []);
  for (let round = -APPLICATIONS / 4; round < APPLICATIONS; round += 1) {
    for (const [index, client] of clients.entries()) {
      const began = performance.now();
      await ask(question, client, Math.abs(round));
      // The rounds before 0 warm the server up.
      if (round >= 0) times[index]?.push(performance.now() - began);
    }
  }
  return times.map((each) => each.sort((a, b) => a - b));
}
