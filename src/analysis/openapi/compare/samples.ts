/** Values that a schema allows, to try on the other side. */
import RandExp from 'randexp';
import type { Json } from '../../../support/json';
import { MAX_DEPTH, type Budget } from '../limits';
import { kindOf, type Arm, type Kind } from '../schema/arm';
import { armsOf } from '../schema/arms';
import { samplesOfFormat } from '../schema/formats';
import { Schema } from '../schema/schema';
import { allows, fits } from './fit';

const MAX_SAMPLE_LENGTH = 10_000;

/** A small value that the schemas allow, if one is found. */
export function sampleOf(schemas: Schema[], budget: Budget, open: Arm[] = []): Json | undefined {
  for (const arm of armsOf(schemas, budget)) {
    if (open.includes(arm) || open.length > MAX_DEPTH) continue;
    for (const kind of arm.kinds) {
      const sample = sampleOfArm(arm, kind, budget, open);
      if (sample !== undefined && (arm.exclusions.length === 0 || allows(schemas, sample, budget))) return sample;
    }
  }
  return undefined;
}

export function sampleOfArm(arm: Arm, kind: Kind, budget: Budget, open: Arm[] = []): Json | undefined {
  budget.spend(10);
  const fitting = (values: Json[]): Json | undefined => values.find((value) => fits(arm, value, budget));
  if (arm.values !== undefined) return fitting([...arm.values.values()].filter((value) => kindOf(value) === kind));
  switch (kind) {
    case 'null':
      return null;
    case 'boolean':
      return true;
    case 'number':
      return fitting(numbersNear(arm, []));
    case 'string':
      return fitting(textsFor(arm));
    case 'array':
      return listOf(arm, arm.lengths('array')[0] ?? 0, budget, open);
    default: {
      const [least = 0] = arm.numbers('minProperties');
      const { required } = arm;
      const keys = [...new Set([...required, ...arm.declared])].slice(0, Math.max(least, required.length));
      const fields = keys.map((key) => [key, sampleOf(arm.field(key), budget, [...open, arm])] as const);
      return fields.some(([, field]) => field === undefined) ? undefined : (Object.fromEntries(fields) as Json);
    }
  }
}

export function listOf(arm: Arm, length: number, budget: Budget, open: Arm[] = []): Json[] | undefined {
  if (length > MAX_SAMPLE_LENGTH) return undefined;
  const items = Array.from({ length }, (_, index) => sampleOf(arm.item(index), budget, [...open, arm]));
  return items.every((item) => item !== undefined) ? items : undefined;
}

/** Texts of the arm's format, or else of its pattern. None if it has neither, or if none is known. */
export function promisedTexts({ parts, textRules }: Arm): string[] {
  if (textRules.length === 0) return [];
  const examples = parts.flatMap((part) => [part.text('example') ?? [], part.names('examples')].flat());
  const formatted = textRules.flatMap(({ format }) => samplesOfFormat(format));
  const patterns = textRules.flatMap(({ keyword, source }) => (keyword === 'pattern' && source) || []);
  return formatted.length > 0 ? formatted : [...examples, ...patterns.flatMap(textsOfPattern)];
}

/** The texts that take the first and the last of each choice, with few repeats. */
function textsOfPattern(source: string): string[] {
  const longest = [...source.matchAll(/\{(\d+)(?:,(\d+))?|[*+]/g)].reduce(
    (size, [, least, most]) => size * Math.max(1, Number(most ?? least ?? 2)),
    1,
  );
  if (longest > 100 * MAX_SAMPLE_LENGTH) return [];
  try {
    const picks = [(from: number): number => from, (_: number, to: number): number => to];
    return picks.map((randInt) => Object.assign(new RandExp(source), { max: 1, randInt }).gen());
  } catch {
    // The pattern is in another language's dialect.
    return [];
  }
}

/** Strings to try, the most natural first. `length` asks for one more of that length. */
export function textsFor(arm: Arm, length?: number): string[] {
  const promised = promisedTexts(arm);
  if (arm.textRules.some(({ format }) => format !== undefined)) return promised;
  const [least = 0, most = Infinity] = arm.lengths('string');
  const lengths = [length ?? [], Math.min(most, Math.max(least, 1)), least].flat();
  const plain = lengths
    .filter((count) => count >= 0 && count <= MAX_SAMPLE_LENGTH)
    .flatMap((count) => ['a', 'A', '0', 'z'].map((letter) => letter.repeat(count)));
  return [...promised, 'other', ...plain];
}

/** Numbers to try: at and around the points and the arm's own bounds. */
export function numbersNear(arm: Arm, points: number[]): number[] {
  const edges = [arm.bound(-1), arm.bound(1)].flatMap((bound) => bound?.value ?? []);
  const middle = edges.reduce((sum, edge) => sum + edge / 2, 0);
  const steps = [1, ...arm.numbers('multipleOf')];
  return [...points, 0, ...edges, middle]
    .flatMap((point) => [
      point,
      ...steps.flatMap((step) => [-1, 0, 1].map((offset) => (Math.round(point / step) + offset) * step)),
      point + 0.5,
      point - 0.5,
    ])
    .filter((value) => Number.isFinite(value));
}
