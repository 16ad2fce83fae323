/** Finds a project's contract tests by reading its source, so that no test runner has to say which there are. */
import { relative } from 'node:path';
import { hasTestName } from '../../support/files/source-files';
import { compareText } from '../../support/json';
import type { Code, Reference } from './code';
import { EXPORTS, outlineOf, type Block, type Outline } from './outline';
import { Sources } from './sources';

export interface ContractTest extends Pick<Block, 'title' | 'start' | 'end' | 'isRepeated'> {
  file: string;
  /** It calls `run()` itself, and not only through a helper. */
  isDirect: boolean;
  mayBeSkipped: boolean;
  /** Empty if the source does not spell them out. */
  consumers: string[];
}

const FOCUSING = /\.only\b|\bonly\s*:\s*true|\b(fit|fdescribe|fpactWith|fmessagePactWith)\s*[.(]/;

export class ContractFinder {
  private readonly sources: Sources;
  private readonly outlines = new Map<string, Outline>();

  constructor(
    private readonly root: string,
    alsoFiles?: Iterable<string>,
  ) {
    this.sources = new Sources(root, alsoFiles);
  }

  /** Each test, suite and hook that leads to building an interaction and to running one. */
  findTests(): ContractTest[] {
    return [...this.sources.withContracts].sort(compareText).flatMap((file) => {
      const isFocused = FOCUSING.test(this.sources.textOf(file));
      return this.outlineOf(file).blocks.flatMap(({ code, heads, ...block }): ContractTest[] => {
        const reached = this.reachedFrom([{ file, code }]);
        const usesHandfastPact = this.sources.usesHandfastPact(file);
        const does = (what: 'builds' | 'runs' | 'callsPactJs'): boolean => reached.some((found) => found.code[what]);
        if (!(does('builds') && does('runs')) && !(usesHandfastPact && does('callsPactJs'))) return [];
        const declaring = this.reachedFrom(heads.map((code) => ({ file, code })));
        const skips = code.skips || declaring.some(({ code }) => code.skips);
        const consumers = reached.flatMap(({ file, code }) => code.consumers.flatMap((one) => this.textsOf(file, one)));
        return [
          {
            ...block,
            file,
            isDirect: does('builds') ? code.runs : code.callsPactJs,
            mayBeSkipped: skips || isFocused,
            consumers,
          },
        ];
      });
    });
  }

  private outlineOf(file: string): Outline {
    const outline =
      this.outlines.get(file) ?? outlineOf(file, this.sources.textOf(file), hasTestName(relative(this.root, file)));
    this.outlines.set(file, outline);
    return outline;
  }

  /** This code, and all that it uses. The rest of the application is not read. */
  private reachedFrom(start: Found[]): Found[] {
    const reached = new Map(start.map(({ file, code }) => [code, file]));
    for (const [code, file] of reached) {
      for (const used of code.uses.flatMap((reference) => this.lookUp(file, reference, true)))
        reached.set(used.code, used.file);
    }
    return [...reached].map(([code, file]) => ({ file, code }));
  }

  private textsOf(file: string, value: string | Reference): string[] {
    if (typeof value === 'string') return [value];
    return this.lookUp(file, value, false).flatMap(({ code }) => (typeof code.equals === 'string' ? code.equals : []));
  }

  /** What a reference stands for, through any imports and other names. */
  private lookUp(file: string, reference: Reference, needsContracts: boolean, seen = new Set<Code>()): Found[] {
    const { name = EXPORTS, module, member } = reference;
    if (module !== undefined) {
      return this.sources
        .resolve(file, module)
        .filter((imported) => !needsContracts || this.sources.withContracts.has(imported))
        .flatMap((imported) => this.lookUp(imported, { member }, needsContracts, seen));
    }
    const { declarations } = this.outlineOf(file);
    const ofMember = declarations.get(`${name}.${member}`);
    return (ofMember ?? declarations.get(name) ?? []).flatMap((code) => {
      if (seen.has(code)) return [];
      seen.add(code);
      if (typeof code.equals !== 'object') return [{ file, code }];
      const taken = code.equals.member ?? (ofMember ? undefined : member);
      return [
        { file, code: { ...code, uses: [] } },
        ...this.lookUp(file, { ...code.equals, member: taken }, needsContracts, seen),
      ];
    });
  }
}

interface Found {
  file: string;
  code: Code;
}
