import { randomUUID } from 'node:crypto';
import type { Value } from '../../../src/broker/maintenance/queries/rows';
import type { Tables } from '../../../src/broker/database/tables';
import { resemblanceKey } from '../../../src/core/gate/names';
import { contentHash, digestOf } from '../../../src/core/pact/content-identity';

export const APPLICATIONS = 200;
/** Each application consumes those that lie this far after it. Its pact with the first never changes. */
const PROVIDER_OFFSETS = [1, 7, 19, 43, 101];
const DAY_MS = 24 * 60 * 60 * 1000;
const DAYS_OF_ONE_CONTENT = 25;
const ENVIRONMENTS = { test: 1, production: 2 };

/** A version's age in days says what it is. The newest three are alike in a history of any length. */
export const AGE = { onFeatureBranch: 0, mainHead: 1, deployed: 2 };

type Row = Record<string, Value>;

export const nameOf = (application: number): string => `app-${application % APPLICATIONS}`;
export const versionOf = (age: number): string => digestOf(String(age)).slice(0, 40);
export const daysAgo = (days: number): string => new Date(Date.now() - days * DAY_MS).toISOString();
export const providersOf = (application: number): number[] =>
  PROVIDER_OFFSETS.map((offset) => (application + offset) % APPLICATIONS);

export function pactOf(consumer: string, provider: string, content: string): string {
  const interactions = Array.from({ length: 10 }, (_, id) => ({
    description: `a request for product ${id}`,
    providerStates: [{ name: 'the product exists', params: { id } }],
    request: { method: 'GET', path: `/products/${id}` },
    response: { status: 200, body: { id, name: `Product ${id}`, price: 9.5, [content]: true } },
  }));
  const metadata = { pactSpecification: { version: '3.0.0' } };
  return JSON.stringify({ consumer: { name: consumer }, provider: { name: provider }, interactions, metadata });
}

/** The rows of a broker in which each application makes one version a day, and each version reports ten results. */
export class History {
  readonly lastIds = new Map<string, number>();
  private rows = new Map<keyof Tables, Row[]>();
  private readonly contentIds = new Map<string, number>();
  private createdAt = '';

  constructor(private readonly days: number) {}

  /** Oldest day first. */
  *byDay(): Generator<Map<keyof Tables, Row[]>> {
    for (let age = this.days - 1; age >= 0; age -= 1) {
      this.rows = new Map();
      this.createdAt = daysAgo(age);
      if (age === this.days - 1) this.addApplications();
      for (let application = 0; application < APPLICATIONS; application += 1) this.addVersion(application, age);
      yield this.rows;
    }
  }

  private addApplications(): void {
    for (let application = 0; application < APPLICATIONS; application += 1) {
      const name = nameOf(application);
      const id = this.add('applications', { name, resemblance_key: resemblanceKey(name), main_branch: 'main' });
      this.add('branches', { application_id: id, name: 'main', head_version_id: this.idOf(application, AGE.mainHead) });
      for (const other of providersOf(application))
        this.add('integrations', { consumer_id: id, provider_id: other + 1 });
    }
  }

  private addVersion(application: number, age: number): void {
    const application_id = application + 1;
    const version_id = this.add('versions', { application_id, number: versionOf(age) });
    const isOnMain = age % 5 !== 0;
    const branch_id = isOnMain
      ? application_id
      : this.add('branches', { application_id, name: `feature-${age}`, head_version_id: version_id });
    this.add('branch_versions', { branch_id, version_id });
    if (age % 10 === 4) {
      for (const name of ['stable', `release-${age}`]) this.add('tags', { application_id, name, version_id });
    }
    for (const environment_id of Object.values(ENVIRONMENTS)) {
      if (!isOnMain || age < AGE.deployed) continue;
      const ended_at = age === AGE.deployed ? null : daysAgo(age - 1);
      const place = { environment_id, application_id, kind: 'deployment', slot: '' };
      this.add('placements', { ...place, uuid: randomUUID(), version_id, ended_at });
    }
    for (const provider of providersOf(application)) {
      const content_id = this.contentOf(application, provider, age);
      const pair = { consumer_id: application_id, provider_id: provider + 1 };
      this.add('publications', { ...pair, version_id, content_id, document_id: content_id });
    }
    for (const offset of PROVIDER_OFFSETS) {
      this.addResults((application + APPLICATIONS - offset) % APPLICATIONS, application, age);
    }
  }

  /** The feature branches' pacts fail on what is deployed, and pass on the providers' own feature branches. */
  private addResults(consumer: number, provider: number, age: number): void {
    const provider_version_id = this.idOf(provider, age);
    const isWip = age === AGE.deployed || age === AGE.onFeatureBranch;
    const runs = [
      { pactAge: Math.max(age, AGE.mainHead), passes: age <= AGE.deployed || (age + consumer) % 20 > 0, wip: 0 },
      isWip
        ? { pactAge: AGE.onFeatureBranch, passes: age !== AGE.deployed, wip: 1 }
        : { pactAge: Math.min(age + 5, this.days - 1), passes: true, wip: 0 },
    ];
    const latest = new Map<number, number>();
    for (const { pactAge, passes, wip } of runs) {
      const content_id = this.contentOf(consumer, provider, pactAge);
      const mismatches = passes ? [] : [{ path: '$.price', message: 'Expected a number but got "9.50"' }];
      const interactions = JSON.stringify([{ description: 'a request for product 1', success: passes, mismatches }]);
      const result = { content_id, provider_version_id, success: Number(passes), wip, interactions };
      latest.set(content_id, this.add('results', result));
    }
    for (const [content_id, result_id] of latest) {
      this.rowsOf('latest_results').push({ content_id, provider_version_id, result_id });
    }
  }

  private contentOf(consumer: number, provider: number, age: number): number {
    const period = provider === providersOf(consumer)[0] ? 0 : Math.floor(age / DAYS_OF_ONE_CONTENT);
    const content = age === AGE.onFeatureBranch ? 'feature' : `period${period}`;
    const key = `${consumer} ${provider} ${content}`;
    const known = this.contentIds.get(key);
    if (known !== undefined) return known;
    const text = pactOf(nameOf(consumer), nameOf(provider), content);
    const hash = contentHash(JSON.parse(text) as Parameters<typeof contentHash>[0]);
    this.add('documents', { digest: digestOf(text), text });
    const id = this.add('contents', { consumer_id: consumer + 1, provider_id: provider + 1, hash });
    this.contentIds.set(key, id);
    return id;
  }

  private idOf(application: number, age: number): number {
    return (this.days - 1 - age) * APPLICATIONS + application + 1;
  }

  private add(table: keyof Tables, row: Row): number {
    const id = (this.lastIds.get(table) ?? 0) + 1;
    this.lastIds.set(table, id);
    this.rowsOf(table).push({ id, created_at: this.createdAt, ...row });
    return id;
  }

  private rowsOf(table: keyof Tables): Row[] {
    const rows = this.rows.get(table) ?? [];
    this.rows.set(table, rows);
    return rows;
  }
}
