import { compareText } from '../../support/json';
import { groupBy } from '../../support/lists';
import type { OpenApiDocument } from '../openapi/document';
import { listFields } from './list-fields';
import { isMessageName } from './operation-names';
import { reliancesOf, type Reliance, type UsedPact } from './reliance';
import type { Doubt, Part, Usage, UsedField, User } from './report';
import { Scope } from './scope';
import { findUnused } from './unused';

const PARTS: Part[] = [
  ...(['query', 'request header', 'request', 'request metadata'] as const),
  ...(['status', 'response header', 'response', 'message', 'metadata'] as const),
];

/** Who relies on each operation and field of one provider, or of `only` one of its operations. */
export function usageOf(pacts: UsedPact[], document?: OpenApiDocument, only?: string): Usage {
  const reliances = reliancesOf(pacts, document);
  const scope = new Scope(reliances, document);
  const chosen = only === undefined ? undefined : scope.resolve(only);
  const operations = [...groupBy(scope.within(chosen), ({ operation }) => operation)]
    .flatMap(([name, group]) => (name === undefined ? [] : [{ name, users: usersOf(group), fields: fieldsOf(group) }]))
    .sort((a, b) => compareText(sortKey(a.name), sortKey(b.name)));
  const unread = unreadIn([...scope.within(chosen), ...scope.beside(chosen)]);
  const { unused, notes = [] } = document === undefined ? {} : findUnused(document, scope, chosen);
  const strays = operations.filter(
    ({ name }) => document && !isMessageName(name) && scope.inDocument(name).length === 0,
  );
  if (strays.length > 0) notes.push(`The document lacks ${strays.map(({ name }) => name).join(', ')}.`);
  return { operation: chosen, operations, unread, unused, advice: adviceOn(unread), notes };
}

export function unreadIn(reliances: readonly Reliance[]): Doubt[] {
  return reliances.flatMap(({ consumer, interaction, unread, advice }) =>
    unread === undefined ? [] : [{ consumer, interaction, reason: unread, advice }],
  );
}

export function adviceOn(doubts: readonly Doubt[]): string[] {
  return [...new Set(doubts.flatMap(({ advice }) => advice ?? []))];
}

export function usersOf(reliances: readonly Reliance[]): User[] {
  return [...groupBy(reliances, ({ consumer }) => consumer)]
    .map(([consumer, group]) => {
      const versions = [...new Set(group.map((reliance) => reliance.versions))].flat();
      return {
        consumer,
        versions: [...new Set(versions.map(({ number }) => number))],
        environments: [...new Set(versions.flatMap(({ environments }) => environments))].sort(),
      };
    })
    .sort((a, b) => compareText(a.consumer, b.consumer));
}

function fieldsOf(reliances: readonly Reliance[]): UsedField[] {
  const uses = reliances.flatMap((reliance) =>
    reliance.parts.flatMap(({ part, outlines }) =>
      listFields(part, outlines).map((field) => ({ ...field, part, reliance })),
    ),
  );
  return [...groupBy(uses, ({ part, path }) => `${part}:${path}`).values()]
    .map((group): UsedField => {
      const [{ part, path }] = group;
      const statuses = part.startsWith('response') ? group.flatMap(({ reliance }) => reliance.status ?? []) : [];
      return {
        part,
        path,
        optional: group.every(({ optional }) => optional),
        statuses: [...new Set(statuses)].sort((a, b) => a - b),
        remark: group.find(({ remark }) => remark !== undefined)?.remark,
        users: usersOf(group.map(({ reliance }) => reliance)),
      };
    })
    .sort((a, b) => PARTS.indexOf(a.part) - PARTS.indexOf(b.part) || compareText(treeKey(a.path), treeKey(b.path)));
}

/** By path and then method, with messages last. */
function sortKey(name: string): string {
  return isMessageName(name) ? name : name.replace(/^(\S+) (.*)$/s, '$2 $1');
}

/** Keeps a field's members right after it. */
function treeKey(path: string): string {
  return path.replace(/[.[]/g, '\0');
}
