import { codedError, HandfastError } from '../../support/errors';
import { suggestion } from '../../support/nearest-name';
import { listUpTo, shellWord } from '../../support/text';
import type {
  ApplicationBranch,
  ApplicationVersion,
  DeletionTarget,
  Deployment,
  Release,
  VersionChoice,
  VersionTag,
} from './interface';

export function unknownApplication(name: string, known: string[]): HandfastError {
  return codedError('unknown-application', `The broker has no application "${name}".${suggestion(name, known)}`);
}

export function unknownVersion({ application, version, tag }: VersionChoice): HandfastError {
  const tagged = tag === undefined ? '' : ` with the tag "${tag}"`;
  return codedError(
    'unknown-version',
    version === undefined
      ? `The broker has no version of ${application}${tagged}.`
      : `The broker has no version "${version}" of ${application}. ` +
          'Publish its pacts or its verification results first, or run "handfast create-or-update-version".',
  );
}

/** Without its pacts, nothing would block the version. */
export function versionCleaned({ application, version }: ApplicationVersion): HandfastError {
  return codedError(
    'version-cleaned',
    `"handfast clean" has removed ${application} ${version} with its pacts. Publish them again first.`,
  );
}

export function unknownTag({ application, version, tag }: VersionTag): HandfastError {
  return codedError('unknown-tag', `${application} ${version} has no tag "${tag}".`);
}

export function unknownBranch({ application, branch }: ApplicationBranch): HandfastError {
  return codedError('unknown-branch', `${application} has no branch "${branch}".`);
}

/** A consumer without a main branch blocks no provider. */
export function mainBranchNeeded({ application, branch }: ApplicationBranch): HandfastError {
  return codedError(
    'main-branch-needed',
    `"${branch}" is the main branch of ${application}, and without it can-i-merge would overlook that application. ` +
      `Name another first: handfast create-or-update-pacticipant --name ${shellWord(application)} --main-branch BRANCH`,
  );
}

export function unknownEnvironment(name: string, known: string[]): HandfastError {
  return codedError(
    'unknown-environment',
    `The broker has no environment "${name}".${suggestion(name, known)} "handfast create-environment" adds one.`,
  );
}

export function unknownEnvironmentUuid(uuid: string): HandfastError {
  return codedError(
    'unknown-environment',
    `The broker has no environment with the UUID "${uuid}". "handfast list-environments" shows the UUIDs.`,
  );
}

export function environmentExists(name: string): HandfastError {
  return codedError('environment-exists', `The environment "${name}" exists already.`);
}

const SHOWN_VERSIONS = 5;

/** Either change frees the name, and an empty environment under that name would let every provider through. */
export function refuseIfInUse(change: 'renamed' | 'deleted', live: Release[]): void {
  const [first] = live;
  if (first === undefined) return;
  const names = [...new Set(live.map(({ application, version }) => `${application} ${version}`))];
  throw codedError(
    'environment-in-use',
    `The environment "${first.environment}" cannot be ${change} while it holds ` +
      `${listUpTo(SHOWN_VERSIONS, names)}. ` +
      'Run "handfast record-undeployment" or "handfast record-support-ended" for each first.',
  );
}

/** `others` are the application's deployments in that environment. */
export function notDeployed(where: Omit<Deployment, 'version'>, others: Deployment[]): HandfastError {
  const slotOf = ({ instance }: typeof where): string =>
    instance === undefined ? 'without an instance' : `as the instance "${instance}"`;
  const hint = others.length === 0 ? '' : ` It is deployed there ${others.map(slotOf).join(' and ')}.`;
  return codedError(
    'not-deployed',
    `${where.application} is not deployed to ${where.environment} ${slotOf(where)}.${hint}`,
  );
}

export function notReleased({ application, version, environment }: Release): HandfastError {
  return codedError('not-released', `${application} ${version} is not a supported release in ${environment}.`);
}

export function nameOfTarget({ application, version, provider }: DeletionTarget): string {
  const own = version === undefined ? application : `${application} ${version}`;
  return provider === undefined ? own : `the ${version === undefined ? 'pacts' : 'pact'} of ${own} with ${provider}`;
}

/** The gate would forget what these rely on, or what they provide. */
export function refuseIfLive(target: DeletionTarget, live: Release[]): void {
  if (live.length === 0) return;
  const locations = [
    ...new Set(live.map(({ application, version, environment }) => `${application} ${version} is in ${environment}`)),
  ];
  throw codedError(
    'still-live',
    `Cannot delete ${nameOfTarget(target)} while ${listUpTo(SHOWN_VERSIONS, locations)}. ` +
      'Record that it has ended, or insist with --force (?force=true).',
  );
}
