import { spawnSync } from 'node:child_process';
import { digestOf } from '../../core/pact/content-identity';
import { describeBuild, type VersionProperties } from './ci-systems';

export function detectVersionProperties(env = process.env, folder = process.cwd()): VersionProperties {
  const git = (...args: string[]): string | undefined => {
    const { status, stdout } = spawnSync('git', args, { cwd: folder, env, encoding: 'utf8', maxBuffer: Infinity });
    return status === 0 ? stdout.trim() : undefined;
  };
  const { version, branch, buildUrl } = describeBuild(env);
  return {
    version: version ?? checkedOutVersion(git),
    // A detached HEAD is on no branch.
    branch: branch ?? git('symbolic-ref', '--quiet', 'HEAD')?.replace(/^refs\/heads\//, ''),
    buildUrl,
  };
}

/** Edited files are not the commit, so they get a version of their own. */
function checkedOutVersion(git: (...args: string[]) => string | undefined): string | undefined {
  const commit = git('rev-parse', '--verify', '--quiet', 'HEAD');
  const edits = commit && git('diff-index', '--patch', '--full-index', 'HEAD', '--');
  if (edits === undefined) return undefined;
  return edits === '' ? commit : `${commit}-dirty.${digestOf(edits).slice(0, 8)}`;
}
