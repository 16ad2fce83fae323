import type { PactText } from '../files/pact-files';
import type { GateAnswer } from '../gate/answer';
import type { GateQuestion } from '../gate/question';
import type { Environment } from '../store/environments';
import type { PactSupplier } from './verification';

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

/** Each pact names its own consumer, and all of those get this version. */
export interface Publication extends VersionDetails {
  pacts: PactText[];
}

export interface PublishedPact {
  consumer: string;
  provider: string;
  /** `known-content` inherits the results of an earlier version. `repeated` means that this version had it already. */
  status: 'new-content' | 'known-content' | 'repeated';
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

/**
 * Everything passed in or out is plain data, and each method is one transaction.
 * A refusal is a `HandfastError`, after which nothing has changed.
 */
export interface Broker extends PactSupplier {
  publish(publication: Publication): Promise<PublishedPact[]>;
  /** Creates the application and the version if need be, and adds the branch and tags. */
  saveVersion(version: ApplicationVersion): Promise<void>;
  askGate(question: GateQuestion): Promise<GateAnswer>;
  recordDeployment(deployment: Deployment): Promise<void>;
  /** Resolves to the deployment that has ended. */
  recordUndeployment(slot: Omit<Deployment, 'version'>): Promise<Deployment>;
  recordRelease(release: Release): Promise<void>;
  recordSupportEnded(release: Release): Promise<void>;
  createEnvironment(environment: NewEnvironment): Promise<Environment>;
  listEnvironments(): Promise<Environment[]>;
  close(): Promise<void>;
}
