/** People paste what a page has shown them. A browser is sent on to the exact address, and the API takes no other. */
import { applicationPath } from '../../paths';
import { completeVersion, isCommitPrefix } from '../../registry/service/short-versions';
import type { Call } from '../route';
import { mayOpen } from './parts/links';

const pageOfApplication = (call: Call): string => applicationPath(call.param('name'));
const pageOfBranch = (call: Call): string =>
  `${pageOfApplication(call)}?${new URLSearchParams({ branch: call.param('branch') }).toString()}`;

/** Addresses of the API whose content is on another page. */
export const PAGES_ELSEWHERE: [path: string, pageOf: (call: Call) => string][] = [
  ['/environments/:uuid', () => '/environments'],
  ['/pacticipants/:name/versions', pageOfApplication],
  ['/pacticipants/:name/branches', pageOfApplication],
  ['/pacticipants/:name/branches/:branch', pageOfBranch],
  ['/pacticipants/:name/branches/:branch/versions', pageOfBranch],
];

const NAMING = /^(q\[\]\[)?(pacticipant|version|environment|branch|from|to)\]?$/;
const SPACES = /^(%20|%09|%0A|%0D|%C2%A0)+|(%20|%09|%0A|%0D|%C2%A0)+$/gi;

function partsOf(target: string): [segments: string[], parameters: [string, string][]] {
  const [path = '', query = ''] = target.split(/\?(.*)/s);
  return [path.split('/'), [...new URLSearchParams(query)]];
}

/** The target as it was written, unless something in it has changed. */
function rewritten(target: string, segments: string[], parameters: [string, string][]): string {
  if (JSON.stringify(partsOf(target)) === JSON.stringify([segments, parameters])) return target;
  return segments.join('/') + (parameters.length > 0 ? `?${new URLSearchParams(parameters).toString()}` : '');
}

function isVersionAt(segments: string[], index: number): boolean {
  return index > 2 && /^versions?$/.test(segments[index - 1] ?? '');
}

export function withoutSpaces(target: string): string {
  const [segments, parameters] = partsOf(target);
  return rewritten(
    target,
    segments.map((segment, index) => (isVersionAt(segments, index) ? segment.replace(SPACES, '') : segment)),
    parameters.map(([name, value]) => [name, NAMING.test(name) ? value.trim() : value]),
  );
}

/** Pages show the first characters of a commit, so those stand for it wherever an address names a version. */
export async function withFullVersions(call: Call): Promise<string> {
  const [segments, parameters] = partsOf(call.target);
  const complete = (application: string | undefined, version: string): Promise<string> | string =>
    application !== undefined && isCommitPrefix(version) && mayOpen(call, application)
      ? call.store.read((session) => completeVersion(session, application, version))
      : version;
  for (const [index, segment] of segments.entries()) {
    if (isVersionAt(segments, index))
      segments[index] = await complete(decodeURIComponent(segments[index - 2] ?? ''), segment);
  }
  // A diff names two versions of the consumer in its path.
  const consumer = segments.at(-1) === 'diff' ? call.optionalParam('consumer') : undefined;
  let application = call.query.get('pacticipant') ?? undefined;
  for (const parameter of parameters) {
    const [, , field] = NAMING.exec(parameter[0]) ?? [];
    if (['from', 'to'].includes(parameter[0])) parameter[1] = await complete(consumer, parameter[1]);
    if (field === 'pacticipant') application = parameter[1];
    if (field === 'version') parameter[1] = await complete(application, parameter[1]);
  }
  return rewritten(call.target, segments, parameters);
}
