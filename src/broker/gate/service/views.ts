/** A view is a choice of versions to judge: the main branches, or what is live in one environment. */
import { compareText } from '../../../support/json';
import type { Session } from '../../database/store';
import { findUnfinishedImport } from '../../import/queries/runs';
import { listApplications } from '../../registry/queries/applications';
import { listEnvironments, type Environment } from '../../registry/queries/environments';
import { findVersions } from '../../registry/queries/find-versions';
import { requireApplication, requireEnvironmentId } from '../../registry/service/lookups';
import { requireVersion } from '../../registry/service/versions';
import { judgePairs, readPairs, type GateRules, type Integration, type IntegrationScope } from './integrations';
import { readFactsOf } from './row-details';

export interface View {
  environment?: Environment;
  integrations: Integration[];
}

/** An application whose newest version was judged, because it has no head of a main branch. */
export interface Fallback {
  application: string;
  version: string;
  branches: string[];
  /** It is set, but has no version. */
  mainBranch?: string;
}

export interface Views {
  /** The main branches, and then each environment. */
  all: View[];
  /** The one that the scope names. */
  shown: View;
  fallbacks: Fallback[];
  /** Failures and deployments may be still to come. */
  isImporting: boolean;
}

/** With a version or a branch, that version or the branch's head stands in for the application. */
export async function scopeOfApplication(
  session: Session,
  { application: name, version, branch }: { application: string; version?: string; branch?: string },
  environment?: string,
): Promise<IntegrationScope> {
  const application = await requireApplication(session, name);
  if (version === undefined && branch === undefined) return { application, environment };
  const choice = version === undefined ? { branch } : { version };
  return { application, environment, chosen: [await requireVersion(session, { application: name, ...choice })] };
}

/** Judges every view, so that a failure in one is seen from the others. Needs `readWithChecks`. */
export async function judgeViews(session: Session, scope: IntegrationScope, rules: GateRules): Promise<Views> {
  if (scope.environment !== undefined) await requireEnvironmentId(session, scope.environment);
  const pairs = await readPairs(session, scope);
  const viewOf = async (environment?: Environment): Promise<View> => ({
    environment,
    integrations: await judgePairs(session, pairs, { ...scope, environment: environment?.name }, rules),
  });
  const main = await viewOf();
  const all = [main];
  for (const environment of await listEnvironments(session)) all.push(await viewOf(environment));
  const shown = all.find(({ environment }) => environment?.name === scope.environment) ?? main;
  const names = new Set(main.integrations.flatMap(({ consumer, provider }) => [consumer, provider]));
  for (const { application } of scope.chosen ?? []) names.delete(application);
  return {
    all,
    shown,
    fallbacks: shown === main ? await findFallbacks(session, names) : [],
    isImporting: (await findUnfinishedImport(session)) !== undefined,
  };
}

async function findFallbacks(session: Session, names: Set<string>): Promise<Fallback[]> {
  const applications = (await listApplications(session)).filter(({ name }) => names.has(name));
  const mainBranches = new Map(applications.map(({ id, mainBranch }) => [id, mainBranch ?? undefined]));
  const heads = await findVersions(session, [...mainBranches.keys()], { mainBranch: true, latest: true });
  for (const { applicationId } of heads) mainBranches.delete(applicationId);
  const newest = await findVersions(session, [...mainBranches.keys()], { latest: true });
  const factsOf = await readFactsOf(
    session,
    newest.map(({ application, number }) => [application, number]),
  );
  return newest
    .map(({ application, applicationId, number }) => ({
      application,
      version: number,
      branches: factsOf(application, number)?.branches ?? [],
      mainBranch: mainBranches.get(applicationId),
    }))
    .sort((a, b) => compareText(a.application, b.application));
}
