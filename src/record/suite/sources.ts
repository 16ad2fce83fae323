/** A project's source files, and which of them import which. */
import { readdirSync, readFileSync, statSync } from 'node:fs';
import { isBuiltin } from 'node:module';
import { basename, dirname, join, resolve, sep } from 'node:path';
import { groupBy } from '../../support/lists';

const SOURCE = /\.[cm]?[jt]sx?$/;
const NOT_SOURCES = /^(\.|(node_modules|dist|build|out|coverage)$)/;
/** A larger file is a bundle or generated data. */
const MAX_BYTES = 2 ** 20;

const DEFINES_CONTRACTS = /\.interaction\s*\(|\bcontract\s*[(<]/;
const IMPORT = /(?:\bfrom|\bimport\s*\(?|\brequire\w*\s*\()\s*['"`]([^'"`\n]+)['"`]/g;

export class Sources {
  /** The files that define contracts, and all that import those, directly or not. */
  readonly withContracts = new Set<string>();
  private readonly texts = new Map<string, string>();
  private readonly byStem: Map<string, string[]>;
  private readonly byName: Map<string, string[]>;

  /** `alsoFiles` are known to matter, wherever they lie. */
  constructor(root: string, alsoFiles: Iterable<string> = []) {
    for (const file of new Set([...sourcesIn(root), ...alsoFiles])) {
      const text = readSource(file);
      if (text !== undefined) this.texts.set(file, text);
    }
    const files = [...this.texts.keys()];
    this.byStem = groupBy(files, (file) => file.replace(SOURCE, ''));
    this.byName = groupBy(files, importNameOf);

    for (const [file, text] of this.texts) if (DEFINES_CONTRACTS.test(text)) this.withContracts.add(file);
    const imports = files.flatMap((file) => this.importsOf(file).map((imported) => ({ file, imported })));
    const importers = groupBy(imports, ({ imported }) => imported);
    for (const reached of this.withContracts)
      for (const { file } of importers.get(reached) ?? []) this.withContracts.add(file);
  }

  textOf(file: string): string {
    return this.texts.get(file) ?? '';
  }

  /**
   * The files that an import may mean. An alias or a workspace's package is known by its last word, because only
   * the runner knows how it is set up.
   */
  resolve(importer: string, specifier: string): string[] {
    const bare = specifier.replace(SOURCE, '');
    if (specifier.startsWith('.')) {
      const path = resolve(dirname(importer), bare);
      return this.byStem.get(path) ?? this.byStem.get(join(path, 'index')) ?? [];
    }
    return isBuiltin(specifier) ? [] : (this.byName.get(basename(bare).replace(/^[#@~$]/, '')) ?? []);
  }

  private importsOf(file: string): string[] {
    return [...this.textOf(file).matchAll(IMPORT)].flatMap(([, specifier = '']) => this.resolve(file, specifier));
  }
}

/** `cart` for `cart.ts`, `cart/index.ts` and `cart/src/index.ts`. */
function importNameOf(file: string): string {
  const names = file.replace(SOURCE, '').split(sep);
  return names.findLast((name) => name !== 'index' && name !== 'src') ?? '';
}

/** The name without its folder and extension, which a compiled file shares with its source. */
export function stemOf(file: string): string {
  return basename(file).replace(SOURCE, '');
}

function sourcesIn(folder: string): string[] {
  try {
    return readdirSync(folder, { withFileTypes: true }).flatMap((entry) => {
      const path = join(folder, entry.name);
      if (entry.isDirectory()) return NOT_SOURCES.test(entry.name) ? [] : sourcesIn(path);
      return SOURCE.test(entry.name) ? [path] : [];
    });
  } catch {
    // No runner can take tests from a folder that cannot be read.
    return [];
  }
}

function readSource(file: string): string | undefined {
  try {
    return statSync(file).size > MAX_BYTES ? undefined : readFileSync(file, 'utf8');
  } catch {
    // A stack may name code that is no file, and a link may lead nowhere.
    return undefined;
  }
}
