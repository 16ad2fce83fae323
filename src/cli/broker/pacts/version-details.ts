import type { VersionDetails } from '../../../broker/registry/interface';
import { invalidOption } from '../../../support/errors';

export interface VersionOptions {
  branch?: string;
  tag?: string[];
  buildUrl?: string;
  autoDetectVersionProperties?: boolean;
  tagWithGitBranch?: boolean;
}

/** The version to publish under. `given` is the value of `flag`. */
export async function detailsOf(
  options: VersionOptions,
  flag: string,
  given: string | undefined,
): Promise<VersionDetails> {
  const { detectVersionProperties } = await import('../../flags/detect-version');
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
