import { own } from '../../../support/json';
import { contentPath, resultPath } from '../../paths';
import type { EventApplication, EventDetails } from '../queries/deliveries';

type Reader = (details: EventDetails, baseUrl: string) => string | string[] | undefined;

export const PARAMETER = /\$\{pactbroker\.([^{}]*)\}/g;

export const DEPLOYED_VERSION = 'currentlyDeployedProviderVersionNumber';

const readersOf = (role: 'consumer' | 'provider'): Record<string, Reader> => {
  const field =
    (name: keyof EventApplication): Reader =>
    (details) =>
      details[role][name];
  return {
    [`${role}Name`]: field('name'),
    [`${role}VersionNumber`]: field('version'),
    [`${role}VersionBranch`]: field('branch'),
    [`${role}VersionTags`]: field('tags'),
    [`${role}Labels`]: field('labels'),
  };
};

const status =
  (passed: string, failed: string, unknown: string): Reader =>
  ({ result }) => {
    if (result === undefined) return unknown;
    return result.success ? passed : failed;
  };

const contentOf = ({ consumer, provider, hash }: EventDetails): Parameters<typeof contentPath>[0] => ({
  consumer: consumer.name,
  provider: provider.name,
  hash,
});

const READERS: Record<string, Reader> = {
  ...readersOf('consumer'),
  ...readersOf('provider'),
  providerVersionDescriptions: ({ reasons }) => reasons,
  [DEPLOYED_VERSION]: ({ deployedVersion }) => deployedVersion,
  pactUrl: (details, baseUrl) => baseUrl + contentPath(contentOf(details)),
  verificationResultUrl: (details, baseUrl) =>
    details.result && baseUrl + resultPath(contentOf(details), details.result.id),
  eventName: ({ event }) => event,
  buildUrl: ({ buildUrl }) => buildUrl,
  githubVerificationStatus: status('success', 'failure', 'pending'),
  gitlabVerificationStatus: status('success', 'failed', 'pending'),
  bitbucketVerificationStatus: status('SUCCESSFUL', 'FAILED', 'INPROGRESS'),
  azureDevOpsVerificationStatus: status('succeeded', 'failed', 'pending'),
};

export const PARAMETER_NAMES = Object.keys(READERS);

export function parametersIn(template: string): string[] {
  return [...template.matchAll(PARAMETER)].map(([, name = '']) => name);
}

export type Escape = (value: string) => string;
export type Fill = (template: string, escape: Escape) => string;

/** One pass, so a value that looks like a parameter stays as it is. */
export function fillerOf(details: EventDetails, baseUrl: string): Fill {
  return (template, escape) =>
    template.replace(PARAMETER, (_all, name: string) =>
      escape([own(READERS, name)?.(details, baseUrl) ?? ''].flat().join(', ')),
    );
}
