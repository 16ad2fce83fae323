import { applicationPath, pathOf, versionPath } from '../../paths';
import type { Call } from '../../server/route';

export interface Link {
  href: string;
  name?: string;
  templated?: boolean;
}

export function link({ baseUrl }: Call, path: string, name?: string): Link {
  // A brace in a name is percent-encoded, so one that is left belongs to a template.
  return { href: baseUrl + path, name, templated: path.includes('{') || undefined };
}

/** A resource in short, as another one embeds it. */
export function mention(call: Call, path: string, name: string): object {
  return { name, _links: { self: link(call, path, name) } };
}

export function environmentPath(uuid: string): string {
  return pathOf('environments', uuid);
}

export function branchPath(application: string, branch: string): string {
  return applicationPath(application) + pathOf('branches', branch);
}

export function branchVersionPath(application: string, branch: string, version: string): string {
  return branchPath(application, branch) + pathOf('versions', version);
}

export function tagPath(application: string, version: string, tag: string): string {
  return versionPath(application, version) + pathOf('tags', tag);
}
