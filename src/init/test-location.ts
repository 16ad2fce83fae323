import type { Project } from './project';

export interface TestLocation {
  folder: string;
  /** Such as `.test` or `.spec`. */
  suffix: string;
  /** Where the runner takes only one, such as `.mjs`. */
  extension?: string;
}

const USUAL_FOLDERS = ['test', 'tests', '__tests__'];
const PLAIN_NAME = /^[\w.-]+$/;

/** Where a runner with these settings looks for tests. `pattern` is one from the command line. */
export function findTestLocation(project: Project, settings: string, pattern?: string): TestLocation {
  const first = (key: string): string | undefined => valuesOf(key, settings)[0];
  // Coverage has an `include` too.
  const included = valuesOf('include', settings).find((value) => /test|spec/.test(value));
  const glob = pattern ?? first('testMatch') ?? included ?? asGlob(first('testRegex'));
  const parts = (glob ?? '').split('/');
  const fileName = parts.pop() ?? '';

  const named = plainFolders(parts);
  const root = plainFolders((first('roots') ?? '').split('/'));
  const below = root.every((name, index) => named[index] === name) ? named : [...root, ...named];
  const base = plainFolders((first('rootDir') ?? '').split('/'));
  const folder = [...base, ...below].join('/') || (USUAL_FOLDERS.find((name) => project.has(name)) ?? 'test');

  const [, suffix, extension] = /\*([\w.-]*)(\.[cm]?[jt]s)$/.exec(fileName) ?? [];
  const usualSuffix = fileName.includes('spec') && !fileName.includes('test') ? '.spec' : '.test';
  return { folder, suffix: suffix || usualSuffix, extension };
}

/** The first string after each `key:`, in JSON or in code. */
function valuesOf(key: string, settings: string): string[] {
  const pattern = new RegExp(`\\b${key}["']?\\s*:\\s*(?:\\[\\s*)?["'\`]([^"'\`]+)`, 'g');
  return [...settings.matchAll(pattern)].map(([, value = '']) => value);
}

function asGlob(regex: string | undefined): string | undefined {
  return regex?.replace(/\\|\$$/g, '').replace(/(^|\/)(\.[*+])?(?=\.[^/]*$)/, '$1*');
}

/** Wildcards may stand for nothing, and no setting leads out of the project. */
function plainFolders(parts: string[]): string[] {
  return parts
    .map((part) => /^\{([\w-]+),/.exec(part)?.[1] ?? part)
    .filter((part) => PLAIN_NAME.test(part) && !/^\.+$/.test(part));
}
