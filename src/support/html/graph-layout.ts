export interface Edge {
  from: string;
  to: string;
}

/** A node, or without a name the place where an edge passes through a column. */
export interface Slot {
  name?: string;
  column: number;
  /** In rows from the middle line. */
  row: number;
  neighbours: Slot[];
}

export interface Layout<E> {
  columns: Slot[][];
  /** Each runs from left to right, so one that closes a cycle is reversed. */
  routes: { edge: E; slots: Slot[]; isReversed: boolean }[];
}

/** Columns in the direction of the edges, each ordered so that few edges cross. */
export function layOut<E extends Edge>(edges: E[]): Layout<E> {
  const columnOf = columnsByName(edges);
  const columns: Slot[][] = [];
  const place = (column: number, name?: string): Slot => {
    const slot: Slot = { name, column, row: 0, neighbours: [] };
    (columns[column] ??= []).push(slot);
    return slot;
  };
  const nodes = new Map([...columnOf].map(([name, column]) => [name, place(column, name)]));
  const routes = edges.flatMap((edge) => {
    const [from, to] = [nodes.get(edge.from), nodes.get(edge.to)];
    if (from === undefined || to === undefined || from === to) return [];
    const [left, right] = from.column < to.column ? [from, to] : [to, from];
    const passes = Array.from({ length: right.column - left.column - 1 }, (_, step) => place(left.column + step + 1));
    const slots = [left, ...passes, right];
    for (const [index, slot] of slots.entries()) {
      slot.neighbours.push(...[slots[index - 1] ?? [], slots[index + 1] ?? []].flat());
    }
    return { edge, slots, isReversed: left === to };
  });
  const pull = ({ neighbours }: Slot): number =>
    neighbours.reduce((sum, { row }) => sum + row, 0) / (neighbours.length || 1);
  for (const column of [...columns, ...columns.toReversed(), ...columns]) {
    column.sort((a, b) => pull(a) - pull(b));
    for (const [index, slot] of column.entries()) slot.row = index - (column.length - 1) / 2;
  }
  return { columns, routes };
}

/** A node stands one column to the right of the last that points to it. */
function columnsByName(edges: Edge[]): Map<string, number> {
  const columns = new Map<string, number>();
  const visiting = new Set<string>();
  const visit = (name: string): number => {
    const known = columns.get(name);
    if (known !== undefined) return known;
    visiting.add(name);
    const before = edges.filter(({ from, to }) => to === name && !visiting.has(from));
    const column = Math.max(0, ...before.map(({ from }) => visit(from) + 1));
    visiting.delete(name);
    columns.set(name, column);
    return column;
  };
  for (const { from, to } of edges) [to, from].forEach(visit);
  return columns;
}
