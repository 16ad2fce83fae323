import { dirname, join } from 'node:path';
import ts from 'typescript';

export interface EntryPoint {
  name: string;
  /** Its declaration file. */
  types: string;
}

/**
 * What each entry point exports, and then each declaration that those reach, exported or not.
 * API Extractor does the like, but it leaves out an `export =`, which Jest's reporter has to be.
 */
export function describeTypes(entries: EntryPoint[]): { exports: string[]; declarations: string[] } {
  const program = ownFilesOnly(entries.map(({ types }) => types));
  const checker = program.getTypeChecker();
  const targetOf = (symbol: ts.Symbol): ts.Symbol =>
    symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;

  const reached = new Set<ts.Node>();
  const reach = (symbol: ts.Symbol): void => {
    for (const declaration of targetOf(symbol).declarations ?? []) {
      const node = ts.isVariableDeclaration(declaration) ? declaration.parent.parent : declaration;
      if (ts.isSourceFile(node) || ts.isSourceFile(node.parent)) reached.add(node);
    }
  };
  const reachFrom = (node: ts.Node): void => {
    const symbol = ts.isIdentifier(node) ? checker.getSymbolAtLocation(node) : undefined;
    if (symbol) reach(symbol);
    node.forEachChild(reachFrom);
  };

  const exports = entries.map(({ name, types }) => {
    const file = program.getSourceFile(types);
    const module = file && checker.getSymbolAtLocation(file);
    if (!module?.exports) throw new Error(`${types} is missing, or exports nothing. Run "npm run build".`);
    const whole = module.exports.get(ts.InternalSymbolName.ExportEquals);
    const symbols = whole ? [whole] : checker.getExportsOfModule(module);
    symbols.forEach(reach);
    const lines = symbols.map((symbol) => describeExport(symbol, targetOf(symbol)));
    return [name, ...lines.sort()].join('\n    ');
  });
  for (const node of reached) reachFrom(node);

  const nameOf = (text: string): string => text.replace(/^(abstract )?\w+ /, '');
  const declarations = [...reached].map(print).sort((a, b) => (nameOf(a) < nameOf(b) ? -1 : 1));
  return { exports, declarations };
}

/** Other packages' types and the language's own are not ours to report, and reading them takes seconds. */
function ownFilesOnly(files: string[]): ts.Program {
  const options = { noLib: true, types: [] };
  return ts.createProgram(files, options, {
    ...ts.createCompilerHost(options),
    resolveTypeReferenceDirectiveReferences: (names) =>
      names.map(() => ({ resolvedTypeReferenceDirective: undefined })),
    resolveModuleNameLiterals: (names, from) =>
      names.map(({ text }) => {
        const candidates = text.startsWith('.') ? [`${text}.d.ts`, `${text}/index.d.ts`] : [];
        const found = candidates.map((path) => join(dirname(from), path)).find((path) => ts.sys.fileExists(path));
        return { resolvedModule: found ? { resolvedFileName: found, extension: ts.Extension.Dts } : undefined };
      }),
  });
}

function describeExport(symbol: ts.Symbol, target: ts.Symbol): string {
  const isValue = target.flags & ts.SymbolFlags.Value && !symbol.declarations?.some(ts.isTypeOnlyExportDeclaration);
  // A whole module is named by its path, which differs from one checkout to the next.
  const isRenamed = symbol.name !== target.name && !target.name.startsWith('"');
  return `${isValue ? 'value' : 'type'} ${symbol.name}${isRenamed ? ` (${target.name})` : ''}`;
}

const printer = ts.createPrinter({ removeComments: true, newLine: ts.NewLineKind.LineFeed });

function print(node: ts.Node): string {
  return printer
    .printNode(ts.EmitHint.Unspecified, node, node.getSourceFile())
    .replace(/^(export )?(declare )?/, '')
    .replace(/^ +private .*\n/gm, '');
}
