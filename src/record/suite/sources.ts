/** A project's source files, and which of them import which. */
import { readFileSync, statSync } from 'node:fs';
import { isBuiltin } from 'node:module';
import { basename, dirname, join, resolve, sep } from 'node:path';
import { SOURCE_FILE, sourceFilesIn } from '../../support/files/source-files';
import { groupBy } from '../../support/lists';
import { CALLS_PACT_JS, IMPORTS_HANDFAST_PACT, IMPORTS_PACT_JS } from './pact-js-style';

/** A larger file is a bundle or generated data. */
const MAX_BYTES = 2 ** 20;

const DEFINES_CONTRACTS = /\.interaction\s*\(|\bcontract\s*[(<]/;
const IMPORT = /(?:\bfrom|\bimport\s*\(?|\brequire\w*\s*\()\s*['"`]([^'"`\n]+)['"`]/g;

export class Sources {
  /** The files that define contracts, and all that import those, directly or not. */
  readonly withContracts: Set<string>;
  /** Whether what a file does in pact-js's style goes to Handfast. */
  readonly usesHandfastPact: (file: string) => boolean;
  private readonly texts = new Map<string, string>();
  private readonly byStem: Map<string, string[]>;
  private readonly byName: Map<string, string[]>;

  /** `alsoFiles` are known to matter, wherever they lie. */
  constructor(root: string, alsoFiles: Iterable<string> = []) {
    for (const file of new Set([...sourceFilesIn(root), ...alsoFiles])) {
      const text = readSource(file);
      if (text !== undefined) this.texts.set(file, text);
    }
    const files = [...this.texts.keys()];
    this.byStem = groupBy(files, (file) => file.replace(SOURCE_FILE, ''));
    this.byName = groupBy(files, importNameOf);

    const imports = files.flatMap((file) => this.importsOf(file).map((imported) => ({ file, imported })));
    const importers = groupBy(imports, ({ imported }) => imported);
    const andImporters = (isStart: (file: string) => boolean): Set<string> => {
      const found = new Set(files.filter(isStart));
      for (const reached of found) for (const { file } of importers.get(reached) ?? []) found.add(file);
      return found;
    };
    const has = (pattern: RegExp) => (file: string) => pattern.test(this.textOf(file));
    const [onHandfast, onPactJs] = [andImporters(has(IMPORTS_HANDFAST_PACT)), andImporters(has(IMPORTS_PACT_JS))];
    // A test may get its mock from a global, and import neither.
    this.usesHandfastPact = (file) => onHandfast.has(file) || (onHandfast.size > 0 && !onPactJs.has(file));
    this.withContracts = andImporters(
      (file) => has(DEFINES_CONTRACTS)(file) || (this.usesHandfastPact(file) && has(CALLS_PACT_JS)(file)),
    );
  }

  textOf(file: string): string {
    return this.texts.get(file) ?? '';
  }

  /**
   * The files that an import may mean. An alias or a workspace's package is known by its last word, because only
   * the runner knows how it is set up.
   */
  resolve(importer: string, specifier: string): string[] {
    const bare = specifier.replace(SOURCE_FILE, '');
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
  const names = file.replace(SOURCE_FILE, '').split(sep);
  return names.findLast((name) => name !== 'index' && name !== 'src') ?? '';
}

/** The name without its folder and extension, which a compiled file shares with its source. */
export function stemOf(file: string): string {
  return basename(file).replace(SOURCE_FILE, '');
}

function readSource(file: string): string | undefined {
  try {
    return statSync(file).size > MAX_BYTES ? undefined : readFileSync(file, 'utf8');
  } catch {
    // A stack may name code that is no file, and a link may lead nowhere.
    return undefined;
  }
}
