import type { Option } from 'commander';
import { codedError } from '../../../support/errors';
import type { VersionProperties } from '../../flags/ci-systems';
import { autoDetectOption, versionOption } from '../../flags/options';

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
  const { detectVersionProperties } = await import('../../flags/detect-version');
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
