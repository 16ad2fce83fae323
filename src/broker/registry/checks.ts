import { checkName, checkOptionalName } from '../../core/gate/names';
import { codedError } from '../../support/errors';
import type { ApplicationChanges, ApplicationVersion, EnvironmentChanges, VersionChoice } from './interface';
import { mainBranchNeeded } from './refusals';

export function checkApplicationName(name: string): void {
  checkName(name, 'The name of the application');
}

export function checkApplication({ name, displayName, mainBranch, repositoryUrl }: ApplicationChanges): void {
  checkApplicationName(name);
  checkOptionalName(displayName ?? undefined, `The display name of ${name}`);
  checkOptionalName(mainBranch ?? undefined, `The main branch of ${name}`);
  if (typeof repositoryUrl === 'string') checkRepositoryUrl(repositoryUrl);
}

export function checkMainBranchStays({ name, mainBranch }: ApplicationChanges, current?: string | null): void {
  if (mainBranch === null && current) throw mainBranchNeeded({ application: name, branch: current });
}

/** CI systems hand out clone URLs with a token in them, and everyone who can read the broker would see it. */
export function checkRepositoryUrl(url: string): void {
  checkName(url, 'The repository URL');
  if (URL.canParse(url) && new URL(url).password !== '') {
    throw codedError('invalid-url', 'The repository URL holds a password. Give it without credentials.');
  }
}

export function checkVersion({ application, version, branch, tags = [], buildUrl }: ApplicationVersion): void {
  checkVersionChoice({ application, version });
  checkOptionalName(branch, `The branch of ${application}`);
  for (const tag of tags) checkName(tag, `A tag of ${application}`);
  checkBuildUrl(buildUrl);
}

export function checkVersionChoice({ application, version, tag }: VersionChoice): void {
  checkApplicationName(application);
  checkOptionalName(version, `The version of ${application}`);
  checkOptionalName(tag, `A tag of ${application}`);
}

export function checkInstance(instance: string | undefined): void {
  checkOptionalName(instance, 'The application instance');
}

export function checkEnvironment({ name, displayName, contacts = [] }: EnvironmentChanges): void {
  if (name !== undefined) checkEnvironmentName(name);
  checkOptionalName(displayName, 'The display name');
  for (const contact of contacts) {
    checkOptionalName(contact.name, "The contact's name");
    checkOptionalName(contact.emailAddress, "The contact's email address");
  }
}

export function checkEnvironmentName(name: string): void {
  checkName(name, 'The name of the environment');
  if (/\s/.test(name)) throw codedError('invalid-name', `The environment name "${name}" holds a space.`);
}

export function checkBuildUrl(buildUrl: string | undefined): void {
  if (buildUrl !== undefined && !/^[^\p{Cc}\p{Cs}]{1,2048}$/u.test(buildUrl)) {
    throw codedError('invalid-name', 'The build URL must be one line of 1 to 2048 characters.');
  }
}
