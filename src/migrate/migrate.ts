import { isUtf8 } from 'node:buffer';
import { readFileSync, writeFileSync } from 'node:fs';
import { dirname, join, relative, sep } from 'node:path';
import { Project } from '../init/project';
import { codedError, codeOf, invalidOption, messageOf } from '../support/errors';
import { sourceFilesIn } from '../support/files/source-files';
import { compareText, isObject } from '../support/json';
import { JEST_PACT, PACT_JS } from './modules';
import { rewriteImports, type Leftover } from './rewrite';

export interface MigrateOptions {
  dryRun?: boolean;
  /** The major version of pact-js, where it is neither installed nor named in package.json. */
  from?: number;
}

/** Paths are relative to the project. */
export interface Migration {
  changed: { path: string; before: string; after: string }[];
  left: (Leftover & { path: string })[];
  /** What to run next, each in its folder. */
  commands: { folder: string; command: string }[];
}

const NAMES_PACT = /@pact-foundation\/|(jest|mocha|nestjs)-pact\b/;

/** Nothing is written until every file has been read. */
export function migrateProject(root: string, { dryRun, from }: MigrateOptions): Migration {
  const shown = (file: string): string => relative(root, file).replaceAll(sep, '/');
  const manifests = sourceFilesIn(root, /^package\.json$/).filter((file) => dirname(file) !== root);
  const packages = [new Project(root), ...manifests.map((file) => new Project(dirname(file)))];
  const sources = sourceFilesIn(root)
    .sort(compareText)
    .flatMap((file) => readSource(file) ?? []);

  const results = sources.map(({ file, text, encoding }) => {
    const enclosing = packages
      .filter(({ folder }) => file.startsWith(join(folder, sep)))
      .sort((a, b) => b.folder.length - a.folder.length);
    const owner = enclosing.find((project) => project.dependsOn(PACT_JS, JEST_PACT, 'handfast')) ?? enclosing[0];
    const { text: after, left } = rewriteImports(file, text, () => (from ?? majorIn(enclosing, shown(file))) < 16);
    return { file, encoding, owner, path: shown(file), before: text, after, left };
  });
  const changed = results.filter(({ before, after }) => before !== after);
  for (const { file, after, encoding } of dryRun ? [] : changed) {
    try {
      // In place, so that the file keeps its mode and its links.
      writeFileSync(file, after, encoding);
    } catch (error) {
      throw codedError('unwritable-file', `Cannot write ${file}: ${messageOf(error)}. Mend that, and run this again.`);
    }
  }

  const commands = packages.flatMap((project) => {
    const inside = results.filter(({ file }) => file.startsWith(join(project.folder, sep)));
    const old = [PACT_JS, JEST_PACT].filter((name) => project.dependsOn(name));
    const unused = old.filter(
      (name) => !inside.some(({ after, left }) => left.length > 0 && new RegExp(`['"\`]${name}['"\`/]`).test(after)),
    );
    const needsHandfast = old.length > 0 || changed.some(({ owner }) => owner === project);
    return [
      ...(needsHandfast && !project.dependsOn('handfast') ? [`${project.installCommand} handfast`] : []),
      ...(unused.length > 0 ? [`${project.uninstallCommand} ${unused.join(' ')}`] : []),
    ].map((command) => ({ folder: shown(project.folder), command }));
  });
  const left = [
    ...results.flatMap(({ path, left }) => left.map((one) => ({ ...one, path }))),
    ...packages.flatMap((project) =>
      scriptsLeft(project).map((one) => ({ ...one, path: shown(join(project.folder, 'package.json')) })),
    ),
  ];
  return { changed: changed.map(({ path, before, after }) => ({ path, before, after })), left, commands };
}

/** Read so that writing it back gives the same bytes, whatever its encoding. */
function readSource(file: string): { file: string; text: string; encoding: BufferEncoding } | undefined {
  let bytes: Buffer;
  try {
    bytes = readFileSync(file);
  } catch (error) {
    if (codeOf(error) === 'ENOENT' || codeOf(error) === 'EISDIR') return undefined;
    throw codedError('unreadable-file', `Cannot read ${file}: ${messageOf(error)}. Nothing was changed.`);
  }
  const encoding = bytes[0] === 0xff && bytes[1] === 0xfe ? 'utf16le' : isUtf8(bytes) ? 'utf8' : 'latin1';
  const text = bytes.toString(encoding);
  return NAMES_PACT.test(text) ? { file, text, encoding } : undefined;
}

/** `enclosing` are the packages that hold the file, from the innermost. */
function majorIn(enclosing: Project[], path: string): number {
  const majors = enclosing.flatMap((project) => [project.installedMajor(PACT_JS), project.declaredMajor(PACT_JS)]);
  const major = majors.find((one) => one !== undefined);
  if (major !== undefined) return major;
  throw invalidOption(
    `What ${path} imports depends on the version of ${PACT_JS}, which is not installed. ` +
      'Install it, or give its major version with --from. Nothing was changed.',
  );
}

/** pact-js used to bring these programs with it. */
function scriptsLeft(project: Project): Leftover[] {
  const { scripts } = project.manifest;
  if (!isObject(scripts) || project.dependsOn('@pact-foundation/pact-cli')) return [];
  const lines = (project.textOf(['package.json']) ?? '').split('\n');
  return Object.entries(scripts).flatMap(([name, script]) => {
    const [, program] = /(?:^|[\s/&;])(pact-(?:broker|stub-service|provider-verifier))\s/.exec(String(script)) ?? [];
    const line = lines.findIndex((text) => text.includes(JSON.stringify(name))) + 1;
    const ours =
      { 'pact-broker': 'handfast', 'pact-stub-service': 'handfast stub' }[program ?? ''] ?? 'handfast verify';
    return program ? { line, reason: `runs ${program}. Write ${ours} in its place` } : [];
  });
}
