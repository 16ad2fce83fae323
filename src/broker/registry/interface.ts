import type { RecordKind } from '../database/tables';
import type { Environment } from './queries/environments';

export type { Environment, RecordKind };

export interface VersionDetails {
  version: string;
  branch?: string;
  tags?: string[];
  buildUrl?: string;
}

export interface ApplicationVersion extends VersionDetails {
  application: string;
}

export interface Release {
  application: string;
  version: string;
  environment: string;
}

export interface Deployment extends Release {
  /** A deployment replaces the one with the same instance. One without an instance replaces only another without. */
  instance?: string;
}

/** A version that is deployed or released in an environment now. */
export interface LiveVersion extends Deployment {
  kind: RecordKind;
}

export interface LiveVersionFilter {
  environment?: string;
  application?: string;
}

export type EnvironmentChanges = Partial<Omit<Environment, 'uuid' | 'createdAt'>>;

export type NewEnvironment = Pick<Environment, 'name'> & EnvironmentChanges;

/** What is left out stays as it is, and null removes. */
export interface ApplicationChanges {
  name: string;
  displayName?: string | null;
  mainBranch?: string | null;
  repositoryUrl?: string | null;
}

export interface ApplicationDescription {
  name: string;
  displayName: string;
  mainBranch?: string;
  repositoryUrl?: string;
  labels: string[];
  createdAt?: string;
  updatedAt?: string;
}

/** Without a version, the one created last: of all, or of those with the tag. Of a branch, its head. */
export type VersionChoice = { application: string } & (
  { version: string; tag?: undefined; branch?: undefined } | { version?: undefined; tag?: string; branch?: string }
);

export interface VersionDescription {
  application: string;
  version: string;
  branches: string[];
  tags: string[];
  buildUrl?: string;
  createdAt?: string;
}

export interface VersionTag {
  application: string;
  version: string;
  tag: string;
}

export interface ApplicationBranch {
  application: string;
  branch: string;
}

/** With a provider, an application's pacts with it: all of them, or that of the version. */
export interface DeletionTarget {
  application: string;
  version?: string;
  provider?: string;
}

/** Applications, their versions, and where those are. */
export interface Registry {
  saveApplication(changes: ApplicationChanges): Promise<{ application: ApplicationDescription; isNew: boolean }>;
  describeApplication(name: string): Promise<ApplicationDescription>;
  listApplications(): Promise<ApplicationDescription[]>;

  /** Creates the application and the version if need be, and adds the branch and tags. */
  saveVersion(version: ApplicationVersion): Promise<void>;
  describeVersion(choice: VersionChoice): Promise<VersionDescription>;
  deleteTag(tag: VersionTag): Promise<void>;
  /** Its versions stay. The main branch is refused. */
  deleteBranch(branch: ApplicationBranch): Promise<void>;

  recordDeployment(deployment: Deployment): Promise<void>;
  /** Resolves to the deployment that has ended. */
  recordUndeployment(slot: Omit<Deployment, 'version'>): Promise<Deployment>;
  recordRelease(release: Release): Promise<void>;
  recordSupportEnded(release: Release): Promise<void>;
  /** What is live now. An unknown environment is an error, and so is a list that cannot be read. */
  listLiveVersions(filter: LiveVersionFilter): Promise<LiveVersion[]>;

  createEnvironment(environment: NewEnvironment): Promise<Environment>;
  describeEnvironment(uuid: string): Promise<Environment>;
  /** What is left out stays as it is. A new name is refused while anything is live there. */
  updateEnvironment(uuid: string, changes: EnvironmentChanges): Promise<Environment>;
  /** Refused while anything is live there. Resolves to what was deleted. */
  deleteEnvironment(uuid: string): Promise<Environment>;
  listEnvironments(): Promise<Environment[]>;
  /** With its pacts and results. What is live is refused unless forced. */
  delete(target: DeletionTarget, options: { force?: boolean }): Promise<void>;
}
