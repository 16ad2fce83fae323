import { existsSync, readdirSync, statSync } from 'node:fs';
import { dirname, join, relative, sep } from 'node:path';
import { codedError } from '../support/errors';
import { readTextFile } from '../support/files/read-files';
import { isObject, parseJson } from '../support/json';

/** What a project's files say about it. None of its code is run. */
export class Project {
  readonly manifest: Record<string, unknown>;

  constructor(readonly folder: string) {
    if (!this.has('package.json')) {
      const advice = 'Run this in the folder of your project, or make one with "npm init -y".';
      throw codedError('no-project', `There is no package.json in ${folder}. ${advice}`);
    }
    this.manifest = readManifest(join(folder, 'package.json'));
  }

  /** Without its npm scope. */
  get name(): string | undefined {
    const { name } = this.manifest;
    return (typeof name === 'string' && name.replace(/^@[^/]*\//, '').trim()) || undefined;
  }

  get testScript(): string {
    const { scripts } = this.manifest;
    return isObject(scripts) && typeof scripts.test === 'string' ? scripts.test : '';
  }

  get installCommand(): string {
    return this.commands[0];
  }

  get uninstallCommand(): string {
    return this.commands[1];
  }

  private get commands(): [install: string, uninstall: string] {
    const uses = (lockFile: string): boolean => this.findUpwards(lockFile) !== undefined;
    if (uses('pnpm-lock.yaml')) return ['pnpm add --save-dev', 'pnpm remove'];
    return uses('yarn.lock') ? ['yarn add --dev', 'yarn remove'] : ['npm install --save-dev', 'npm uninstall'];
  }

  has(path: string): boolean {
    return existsSync(join(this.folder, path));
  }

  filesIn(path: string): string[] {
    const folder = join(this.folder, path);
    return this.has(path) && statSync(folder).isDirectory() ? readdirSync(folder) : [];
  }

  /** The text of the first of these files that exists. */
  textOf(paths: string[]): string | undefined {
    const path = paths.find((one) => this.has(one));
    return path && readTextFile(join(this.folder, path));
  }

  dependsOn(...names: string[]): boolean {
    const lists = [this.manifest.dependencies, this.manifest.devDependencies].filter(isObject);
    return lists.some((list) => names.some((name) => name in list));
  }

  /** Nothing for a package that is not installed, here or in the workspace above. */
  installedMajor(name: string): number | undefined {
    const file = this.findUpwards(join('node_modules', name, 'package.json'));
    return file === undefined ? undefined : parseInt(String(readManifest(file).version));
  }

  /** Nothing unless package.json asks for one major version, as `^15.0.1` does. */
  declaredMajor(name: string): number | undefined {
    const lists = [this.manifest.dependencies, this.manifest.devDependencies].filter(isObject);
    const [, major] = /^[\^~=v]?(\d+)(\.\S*)?$/.exec(String(lists.find((list) => name in list)?.[name])) ?? [];
    return major === undefined ? undefined : Number(major);
  }

  /** The way to a file of a package, which a workspace may have installed above the project. */
  installedPath(file: string): string {
    const usual = `node_modules/${file}`;
    const found = this.findUpwards(usual);
    return found === undefined ? usual : relative(this.folder, found).replaceAll(sep, '/');
  }

  private findUpwards(path: string, folder = this.folder): string | undefined {
    if (existsSync(join(folder, path))) return join(folder, path);
    return dirname(folder) === folder ? undefined : this.findUpwards(path, dirname(folder));
  }
}

function readManifest(file: string): Record<string, unknown> {
  const manifest = parseJson(readTextFile(file), file);
  if (isObject(manifest)) return manifest;
  throw codedError('invalid-json', `${file} must hold an object.`);
}
