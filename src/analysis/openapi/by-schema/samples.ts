import type { Json } from '../../../support/json';
import { allows, fits, SOME_TEXT } from './allows';
import type { Arm, Kind } from './arm';
import { armsOf } from './arms';
import { samplesOfFormat } from './formats';
import { MAX_DEPTH, type Budget } from './limits';
import type { Schema } from './schema';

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
  if (arm.values !== undefined) return fitting([...arm.values.values()]);
  switch (kind) {
    case 'null':
      return null;
    case 'boolean':
      return true;
    case 'number':
      return fitting(numbersNear(arm, []));
    case 'string':
      return fitting([...textsFor(arm), SOME_TEXT]);
    case 'array':
      return listOf(arm, arm.lengths('array')[0] ?? 0, budget, open);
    default: {
      const [least = 0] = arm.numbers('minProperties');
      const keys = [...new Set([...arm.required, ...arm.declared])].slice(0, Math.max(least, arm.required.size));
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

export function examplesOf(arm: Arm): string[] {
  return arm.parts.flatMap((part) => [part.text('example') ?? [], part.names('examples')].flat());
}

/** Strings to try, the most natural first. `length` asks for one more of that length. */
export function textsFor(arm: Arm, length?: number): string[] {
  const given = examplesOf(arm);
  const formatted = arm.texts('format').flatMap(samplesOfFormat);
  if (arm.texts('format').length > 0) return [...formatted, ...given];
  const [least = 0, most = Infinity] = arm.lengths('string');
  const lengths = [length ?? [], Math.min(most, Math.max(least, 1)), least].flat();
  const plain = lengths
    .filter((count) => count >= 0 && count <= MAX_SAMPLE_LENGTH)
    .flatMap((count) => ['a', 'A', '0', 'z'].map((letter) => letter.repeat(count)));
  return ['other', ...given, ...plain];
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
