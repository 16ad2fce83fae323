import type { Option } from 'commander';
import type { VersionDetails } from '../../broker/registry/interface';
import { codedError, invalidOption } from '../../support/errors';
import type { VersionProperties } from '../flags/ci-systems';
import { autoDetectOption, versionOption } from '../flags/shared-options';

export interface VersionFlags {
  app: string;
  version?: string;
  autoDetectVersionProperties?: boolean;
}

export function versionOptions(): Option[] {
  return [versionOption().makeOptionMandatory(false), autoDetectOption()];
}

/** The version that was given, or else the detected one, with whatever else was detected. */
export async function versionOf(flags: VersionFlags): Promise<VersionProperties & { version: string }> {
  const { detectVersionProperties } = await import('../flags/detect-version');
  const detected = flags.autoDetectVersionProperties ? detectVersionProperties() : undefined;
  const version = flags.version ?? detected?.version;
  if (version !== undefined) return { ...detected, version };
  throw codedError(
    'missing-version',
    detected === undefined
      ? 'Give --version, or --auto-detect-version-properties to take it from CI variables or git.'
      : 'Neither CI variables nor git name a version here. Give --version.',
  );
}

export interface PublishVersionFlags {
  branch?: string;
  tag?: string[];
  buildUrl?: string;
  autoDetectVersionProperties?: boolean;
  tagWithGitBranch?: boolean;
}

/** The version to publish under. `given` is the value of `flag`. */
export async function versionToPublish(
  options: PublishVersionFlags,
  flag: string,
  given: string | undefined,
): Promise<VersionDetails> {
  const { detectVersionProperties } = await import('../flags/detect-version');
  const { autoDetectVersionProperties: detects, tagWithGitBranch } = options;
  const detected = detects || tagWithGitBranch ? detectVersionProperties() : {};
  const defaults = detects ? detected : {};
  const version = given ?? defaults.version;
  const { branch = defaults.branch, buildUrl = defaults.buildUrl, tag: tags } = options;
  if (version === undefined) {
    const otherwise = detects
      ? 'Neither a CI variable nor git names a commit.'
      : 'Or use --auto-detect-version-properties.';
    throw invalidOption(`Give the version with ${flag}. ${otherwise}`);
  }
  if (!tagWithGitBranch) return { version, branch, tags, buildUrl };
  if (detected.branch === undefined) {
    throw invalidOption('--tag-with-git-branch needs a branch, but this build is on none.');
  }
  return { version, branch, tags: [...new Set([...(tags ?? []), detected.branch])], buildUrl };
}
