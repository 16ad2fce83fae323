import type { Environment } from '../../store/environments';

export type { Environment };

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
  /** No instance is a slot of its own, beside the named ones. */
  instance?: string;
}

export type NewEnvironment = Pick<Environment, 'name'> & Partial<Omit<Environment, 'uuid'>>;

/** Applications, their versions, and where those are. */
export interface Registry {
  /** Creates the application and the version if need be, and adds the branch and tags. */
  saveVersion(version: ApplicationVersion): Promise<void>;
  recordDeployment(deployment: Deployment): Promise<void>;
  /** Resolves to the deployment that has ended. */
  recordUndeployment(slot: Omit<Deployment, 'version'>): Promise<Deployment>;
  recordRelease(release: Release): Promise<void>;
  recordSupportEnded(release: Release): Promise<void>;
  createEnvironment(environment: NewEnvironment): Promise<Environment>;
  listEnvironments(): Promise<Environment[]>;
}
