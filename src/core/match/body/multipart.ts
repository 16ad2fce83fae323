import { fromText } from '../../../support/bytes';
import { groupBy } from '../../../support/lists';
import { plural } from '../../../support/text';
import { mediaType, parameterOf } from '../../pact/body/media-type';
import { decodeMultipart, encodeMultipart, type Part } from '../../pact/body/multipart';
import { toMultiMap } from '../../pact/model';
import { brokenBound, pathName, type CompareOptions } from '../compare';
import { changedFields, compareField } from '../fields';
import type { Matcher } from '../matchers';
import { mismatch, unreadableBody, type MismatchReport } from '../mismatch';
import { branchesTo } from '../rule-paths';
import { handDown, type Node, type RuleScope } from '../tree';
import { Content } from './content';
import type { BodyFormat, BodyTree, Compiling } from './format';
import { bytesTree } from './whole';

/** The parts of one name: plain fields, or else bodies of their own. */
type Group = { field: Node } | { parts: { example: Part; tree: BodyTree }[]; matchers: Matcher[] };

export const multipartFormat: BodyFormat = {
  fits: (type) => type.startsWith('multipart/'),

  compile(example, compiling) {
    const parts = decodeMultipart(example.bytes, example.contentType);
    if (parts === undefined) return undefined;
    const { compiler, scope } = compiling;
    const handedDown = handDown(compiler.ruleAt(scope));
    const groups = new Map<string, Group>();
    for (const [name, named] of groupBy(parts, (part) => part.name))
      groups.set(
        name,
        compileGroup(named, { ...handedDown, branches: branchesTo(scope.branches, name, false) }, compiling),
      );
    const nodes = [...groups].flatMap(([name, group]) => {
      const node = 'field' in group ? group.field : group.parts[0]?.tree.root;
      return node === undefined ? [] : [[name, node] as const];
    });
    return {
      format: 'multipart',
      root: { example: {}, matchers: [], isNamed: false, members: new Map(nodes) },
      compare: (actual, options, report) => compareParts(groups, actual, options, report),
    };
  },

  rewrite({ bytes, contentType }, changes) {
    const parts = decodeMultipart(bytes, contentType);
    if (parts === undefined) return undefined;
    const fields = changedFields(
      toMultiMap(parts.filter(isField).map((part) => [part.name, contentOf(part).text])),
      changes,
    );
    const changed = parts.map((part) =>
      isField(part) ? { ...part, content: fromText(fields[part.name]?.shift() ?? '') } : part,
    );
    // A list from a state may be longer than the example's.
    const further = Object.entries(fields).flatMap(([name, texts]) =>
      texts.map((text) => ({ name, content: fromText(text) })),
    );
    return encodeMultipart([...changed, ...further], parameterOf(contentType, 'boundary')).bytes;
  },
};

function isField({ filename, contentType }: Part): boolean {
  return filename === undefined && ['', 'text/plain'].includes(mediaType(contentType));
}

function contentOf({ content, contentType }: Part): Content {
  return new Content(content, contentType ?? 'text/plain');
}

function compileGroup(parts: Part[], scope: RuleScope, { compiler, compilePart }: Compiling): Group {
  if (parts.every(isField))
    return {
      field: compiler.node(
        parts.map((part) => contentOf(part).text),
        scope,
      ),
    };
  const { matchers, isNamed } = compiler.ruleAt(scope);
  const hasRulesInside = scope.branches.some(({ named, anyKey, anyItem }) => named ?? anyKey ?? anyItem);
  const takesAnyFile = isNamed && !hasRulesInside && matchers.every(({ kind }) => kind === 'type');
  const treeOf = (example: Part): BodyTree =>
    takesAnyFile && example.filename !== undefined
      ? bytesTree(contentOf(example), { example: '', matchers, isNamed })
      : compilePart(contentOf(example), scope);
  return { parts: parts.map((example) => ({ example, tree: treeOf(example) })), matchers };
}

function compareParts(
  groups: Map<string, Group>,
  actual: Content,
  options: CompareOptions,
  report: MismatchReport,
): void {
  const parts = decodeMultipart(actual.bytes, actual.contentType);
  if (parts === undefined) return void report.add(() => unreadableBody(pathName(options), 'multipart'));
  const sent = groupBy(parts, ({ name }) => name);
  for (const [name, group] of groups) {
    const inPart: CompareOptions = { ...options, nameOf: (at) => pathName(options, [name, ...at]) };
    if ('parts' in group) compareGroup(group, sent.get(name) ?? [], inPart, report);
    else {
      const file = sent.get(name)?.find(({ filename }) => filename !== undefined);
      const texts = sent.get(name)?.map((part) => contentOf(part).text);
      if (file !== undefined) report.add(() => mismatch('wrong-type', pathName(inPart), 'a text field', labelOf(file)));
      else compareField(group.field, texts, { ...inPart, nameOf: () => pathName(inPart) }, report);
    }
  }
  for (const [name, [part]] of options.isRequest ? sent : []) {
    const [wanted, found] = part.filename === undefined ? ['field', contentOf(part).text] : ['file', part.filename];
    if (!groups.has(name))
      report.add(() => mismatch('unexpected', pathName(options, [name]), `no such ${wanted}`, found));
  }
}

function compareGroup(
  { parts, matchers }: Extract<Group, { parts: unknown }>,
  sent: Part[],
  options: CompareOptions,
  report: MismatchReport,
): void {
  const isBounded = matchers.some((matcher) => matcher.kind === 'type' && (matcher.min ?? matcher.max) !== undefined);
  const isRightCount = isBounded ? !brokenBound(matchers, sent.length, 'part') : sent.length === parts.length;
  if (!isRightCount && sent.length > 0) {
    const wanted = (isBounded && brokenBound(matchers, sent.length, 'part')) || plural(parts.length, 'part');
    return void report.add(() => mismatch('wrong-length', pathName(options), `${wanted} of this name`, sent.length));
  }
  for (const [index, part] of (sent.length > 0 ? sent : [undefined]).entries()) {
    const { example, tree } = parts[index] ?? parts[0] ?? {};
    if (example === undefined || tree === undefined) continue;
    // Under a `contentType` rule the bytes say what a file is, and its name may be any.
    if (part === undefined || (tree.format !== 'file' && labelOf(part) !== labelOf(example)))
      report.add(() =>
        mismatch(
          'wrong-value',
          pathName(options),
          `the ${example.filename === undefined ? 'part' : 'file'} ${labelOf(example)}`,
          part && labelOf(part),
        ),
      );
    else tree.compare(contentOf(part), options, report);
  }
}

function labelOf({ filename, contentType }: Part): string {
  return `${filename ?? ''} (${mediaType(contentType)})`.trim();
}
