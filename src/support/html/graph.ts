import { SYMBOLS, type Tone } from './components';
import { layOut, type Edge, type Slot } from './graph-layout';
import { html, type Html } from './html';

export interface Line extends Edge {
  tone: Tone;
  text: string;
  /** Of its sign, which is otherwise round. */
  isSquare: boolean;
}

interface Point {
  x: number;
  y: number;
}

const NODE = { width: 176, height: 36, characters: 20 };
const ROW = 52;
const MARGIN = 20;
const SIGN_RADIUS = 9;
const SQUARE = html`<rect x="-9" y="-9" width="18" height="18" rx="2" />`;

export function graphSvg(lines: Line[], addressOf: (name: string) => string | undefined, focus?: string): Html {
  const { columns, routes } = layOut(lines);
  const gap = columns.length <= 3 ? 170 : 96;
  const width = columns.length * (NODE.width + gap) - gap + 2 * MARGIN;
  const height = (Math.max(...columns.map(({ length }) => length)) - 1) * ROW + NODE.height + 2 * MARGIN;
  const leftOf = ({ column, row }: Slot): Point => ({
    x: MARGIN + column * (NODE.width + gap),
    y: height / 2 + row * ROW,
  });

  const hops = routes.flatMap(({ slots }) =>
    slots.slice(1).map((right, index) => ({ slots, left: slots[index] ?? right, right })),
  );
  /** The lines at one side of a node are spread along it, in the order of their other ends. */
  const portOf = (hop: (typeof hops)[number], side: 'left' | 'right'): Point => {
    const other = side === 'left' ? 'right' : 'left';
    const all = hops.filter((each) => each[side] === hop[side]).sort((a, b) => a[other].row - b[other].row);
    const spread = Math.min(8, (NODE.height - 10) / all.length) * (all.indexOf(hop) - (all.length - 1) / 2);
    const { x, y } = leftOf(hop[side]);
    return { x: side === 'left' ? x + NODE.width : x, y: Math.round(y + spread) };
  };
  const signs: Point[] = [];
  const drawn = routes.map(({ edge, slots, isReversed }) => {
    const curves = hops
      .filter((hop) => hop.slots === slots)
      .map((hop): Curve => [portOf(hop, 'left'), portOf(hop, 'right')]);
    return lineSvg(edge, isReversed ? curves.map(([a, b]): Curve => [b, a]).reverse() : curves, signs);
  });
  const nodes = columns.flat().map((slot) => {
    const { name } = slot;
    return name !== undefined && nodeSvg(name, leftOf(slot), name === focus, addressOf(name));
  });
  return html`<svg class="graph" width="${width}" height="${height}" viewBox="0 0 ${width} ${height}">
    <g aria-hidden="true">${drawn.map(({ path }) => path)}${drawn.map(({ sign }) => sign)}</g>
    ${nodes}
  </svg>`;
}

type Curve = [Point, Point];

/** Its sign takes the first place along it that is clear of those in `signs`, and is added to them. */
function lineSvg({ tone, text, isSquare }: Line, curves: Curve[], signs: Point[]): { path: Html; sign: Html } {
  const steps = curves.map(([a, b], index) => {
    const middle = (a.x + b.x) / 2;
    return `${index === 0 ? 'M' : 'L'}${a.x} ${a.y}C${middle} ${a.y} ${middle} ${b.y} ${b.x} ${b.y}`;
  });
  const heads = curves.slice(-1).map(([a, b]) => `M${b.x} ${b.y}l${a.x < b.x ? -7 : 7} -3.5v7z`);
  const places = [0.5, 0.3, 0.7, 0.15, 0.85].flatMap((share) => curves.map((curve) => along(curve, share)));
  const isClear = ({ x, y }: Point): boolean =>
    signs.every((sign) => Math.hypot(sign.x - x, sign.y - y) > 2.3 * SIGN_RADIUS);
  const { x, y } = places.find(isClear) ?? places[0] ?? { x: 0, y: 0 };
  signs.push({ x, y });
  return {
    path: html`<g class="${tone}"><path class="line" d="${steps}" /><path class="head" d="${heads}" /></g>`,
    sign: html`<g class="sign ${tone}" transform="translate(${x} ${y})">
      <title>${text}</title>
      ${isSquare ? SQUARE : html`<circle r="${SIGN_RADIUS}" />`}
      <text>${SYMBOLS[tone]}</text>
    </g>`,
  };
}

function along([a, b]: Curve, t: number): Point {
  const [across, down] = [1.5 * t * (1 - t) + t ** 3, t * t * (3 - 2 * t)];
  return { x: Math.round(a.x + (b.x - a.x) * across), y: Math.round(a.y + (b.y - a.y) * down) };
}

function nodeSvg(name: string, { x, y }: Point, isFocus: boolean, address: string | undefined): Html {
  const letters = Array.from(name);
  const half = NODE.characters / 2;
  // Long names often differ only at their ends.
  const label =
    letters.length > NODE.characters ? [...letters.slice(0, half), '…', ...letters.slice(1 - half)].join('') : name;
  const node = html`<g class="node ${isFocus && 'focus'}" transform="translate(${x} ${y - NODE.height / 2})">
    <title>${name}</title>
    <rect width="${NODE.width}" height="${NODE.height}" rx="8" />
    <text x="${NODE.width / 2}" y="${NODE.height / 2}">${label}</text>
  </g>`;
  return address === undefined ? node : html`<a href="${address}" aria-label="${name}">${node}</a>`;
}
