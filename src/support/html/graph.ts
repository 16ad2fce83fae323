import { mark, SYMBOLS, type Tone } from './components';
import { layOut, type Edge, type Layout, type Slot } from './graph-layout';
import { html, type Content, type Html } from './html';
import { GRAPH_STEPS } from './site-styles';

export interface Line extends Edge {
  tone: Tone;
  text: string;
  /** Of its sign, which is otherwise round. */
  isSquare: boolean;
}

/** `x` runs with the arrows, and `y` across them. */
interface Point {
  x: number;
  y: number;
}

type Curve = [Point, Point];

/** Gives a point's place on the screen. */
type Turn = (point: Point) => Point;

interface Nodes {
  width: number;
  draw(name: string, middle: Point): Html;
}

const NODE = { height: 36, padding: 10, narrowest: 88, widestLabel: 190 };
const MARGIN = 16;
const SIGN_RADIUS = 9;
const SQUARE = html`<rect x="-9" y="-9" width="18" height="18" rx="2" />`;
/** Text that is shrunk further is hard to read. */
const SMALLEST_SCALE = 0.85;

/**
 * No line is ever off the screen. The page gets a drawing from left to right, one from top to bottom and a list, and the
 * stylesheet shows the first that fits.
 */
export function graph(lines: Line[], addressOf: (name: string) => string | undefined, focus?: string): Html {
  const layout = layOut(lines);
  const labels = new Map(lines.flatMap(({ from, to }) => [from, to]).map((name) => [name, labelOf(name)]));
  const width = Math.max(NODE.narrowest, ...[...labels.values()].map((label) => widthOf(label) + 2 * NODE.padding));
  const nodes: Nodes = {
    width,
    draw(name, { x, y }) {
      const node = html`<g class="node ${name === focus && 'focus'}" transform="translate(${x} ${y})">
        <title>${name}</title>
        <rect x="${-width / 2}" y="${-NODE.height / 2}" width="${width}" height="${NODE.height}" rx="8" />
        <text>${labels.get(name)}</text>
      </g>`;
      const address = addressOf(name);
      return address === undefined ? node : html`<a href="${address}" aria-label="${name}">${node}</a>`;
    },
  };
  const choices: Content[] = [];
  let needed = Infinity;
  const below = (): Content => needed < Infinity && `below-${needed}`;
  for (const drawing of [draw(layout, nodes, false), draw(layout, nodes, true)]) {
    const step = GRAPH_STEPS.find((pixels) => pixels >= drawing.width * SMALLEST_SCALE);
    if (step === undefined || step >= needed) continue;
    choices.push(html`<div class="from-${step} ${below()}">${drawing.svg}</div>`);
    needed = step;
  }
  const items = lines.map(({ tone, text }) => html`<li>${mark(tone, text)}</li>`);
  return html`<div class="drawings">
    ${choices}
    <ul class="${below()}">
      ${items}
    </ul>
  </div>`;
}

function draw({ columns, routes }: Layout<Line>, nodes: Nodes, isDownward: boolean): { svg: Html; width: number } {
  const turn: Turn = ({ x, y }) => (isDownward ? { x: y, y: x } : { x, y });
  const node = turn({ x: nodes.width, y: NODE.height });
  const gap = { x: isDownward ? 60 : columns.length <= 3 ? 170 : 80, y: 16 };
  const size = {
    x: columns.length * (node.x + gap.x) - gap.x + 2 * MARGIN,
    y: Math.max(...columns.map(({ length }) => length)) * (node.y + gap.y) - gap.y + 2 * MARGIN,
  };
  const middleOf = ({ column, row }: Slot): Point => ({
    x: MARGIN + node.x / 2 + column * (node.x + gap.x),
    y: size.y / 2 + row * (node.y + gap.y),
  });

  const hops = routes.flatMap(({ slots }) =>
    slots.slice(1).map((right, index) => ({ slots, left: slots[index] ?? right, right })),
  );
  /** The lines at one side of a node are spread along it, in the order of their other ends. */
  const portOf = (hop: (typeof hops)[number], side: 'left' | 'right'): Point => {
    const other = side === 'left' ? 'right' : 'left';
    const all = hops.filter((each) => each[side] === hop[side]).sort((a, b) => a[other].row - b[other].row);
    const spread =
      Math.min(isDownward ? 24 : 8, (node.y - 10) / all.length) * (all.indexOf(hop) - (all.length - 1) / 2);
    const { x, y } = middleOf(hop[side]);
    return { x: x + (side === 'left' ? node.x : -node.x) / 2, y: Math.round(y + spread) };
  };
  const signs: Point[] = [];
  const drawn = routes.map(({ edge, slots, isReversed }) => {
    const curves = hops
      .filter((hop) => hop.slots === slots)
      .map((hop): Curve => [portOf(hop, 'left'), portOf(hop, 'right')]);
    return lineSvg(edge, isReversed ? curves.map(([a, b]): Curve => [b, a]).reverse() : curves, signs, turn);
  });
  const { x: width, y: height } = turn(size);
  const svg = html`<svg class="graph" width="${width}" height="${height}" viewBox="0 0 ${width} ${height}">
    <g aria-hidden="true">${drawn.map(({ path }) => path)}${drawn.map(({ sign }) => sign)}</g>
    ${columns.flat().map((slot) => slot.name !== undefined && nodes.draw(slot.name, turn(middleOf(slot))))}
  </svg>`;
  return { svg, width };
}

/** Its sign takes the first place along it that is clear of those in `signs`, and is added to them. */
function lineSvg(
  { tone, text, isSquare }: Line,
  curves: Curve[],
  signs: Point[],
  turn: Turn,
): { path: Html; sign: Html } {
  const at = (...points: Point[]): string =>
    points
      .map(turn)
      .map(({ x, y }) => `${x} ${y}`)
      .join(' ');
  const steps = curves.map(([a, b], index) => {
    const middle = (a.x + b.x) / 2;
    return `${index === 0 ? 'M' : 'L'}${at(a)}C${at({ x: middle, y: a.y }, { x: middle, y: b.y }, b)}`;
  });
  const heads = curves.slice(-1).map(([a, b]) => {
    const x = b.x + (a.x < b.x ? -7 : 7);
    return `M${at(b, { x, y: b.y - 3.5 }, { x, y: b.y + 3.5 })}z`;
  });
  const places = [0.5, 0.3, 0.7, 0.15, 0.85].flatMap((share) => curves.map((curve) => along(curve, share)));
  const isClear = ({ x, y }: Point): boolean =>
    signs.every((sign) => Math.hypot(sign.x - x, sign.y - y) > 2.3 * SIGN_RADIUS);
  const place = places.find(isClear) ?? places[0] ?? { x: 0, y: 0 };
  signs.push(place);
  return {
    path: html`<g class="${tone}"><path class="line" d="${steps}" /><path class="head" d="${heads}" /></g>`,
    sign: html`<g class="sign ${tone}" transform="translate(${at(place)})">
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

/** A long name loses its middle, since such names often differ only at their ends. */
function labelOf(name: string): string {
  const letters = lettersOf(name);
  let label = name;
  for (let kept = Math.min(letters.length - 1, 40); widthOf(label) > NODE.widestLabel; kept -= 1) {
    label = [
      ...letters.slice(0, Math.ceil(kept / 2)),
      '…',
      ...letters.slice(letters.length - Math.floor(kept / 2)),
    ].join('');
  }
  return label;
}

/** In pixels, for the widest of the fonts that a reader may have. Beyond Latin, a letter is taken to be square. */
const LETTER_WIDTHS: [RegExp, number][] = [
  [/^[ijlftr .,:/-]$/, 6.5],
  [/^[mwMW@%&]$/, 14.5],
  [/^[a-z\d_]$/, 9.3],
  [/^[ -~]$/, 11],
  [/\p{Extended_Pictographic}|\p{Regional_Indicator}/u, 18],
];

function widthOf(text: string): number {
  const widths = lettersOf(text).map((letter) => LETTER_WIDTHS.find(([kind]) => kind.test(letter))?.[1] ?? 14);
  return Math.ceil(widths.reduce((sum, width) => sum + width, 0));
}

function lettersOf(text: string): string[] {
  return Array.from(new Intl.Segmenter().segment(text), ({ segment }) => segment);
}
