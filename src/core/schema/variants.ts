import { own } from '../../support/json';
import { ANY_ITEM, ANY_KEY, formatPath } from '../../support/json-path';
import { describeArm, isRequired, type Choice, type Shape } from './shape';
import { scalarTypeOf } from './unions';

/** One of the forms that a schema allows at some path, such as `$.tags absent`. */
export interface Variant {
  label: string;
  isShown: boolean;
}

/** The variants at each path that the example reaches. A label may recur, shown in one item and not in another. */
export function variantsOf(root: Shape, rootPath: string): Variant[] {
  const firstPaths = new Map<object, string>();
  // Each level of a recursive schema counts as the same path. Otherwise the deepest would always lack a variant.
  const firstPathOf = (part: object, reachedAt: string): string => {
    if (!firstPaths.has(part)) firstPaths.set(part, reachedAt);
    return firstPaths.get(part) ?? reachedAt;
  };

  const visit = (shape: Shape, reachedAt: string): Variant[] => {
    const container = shape.schemas.find(({ type }) => type === 'object' || type === 'array');
    const arms = shape.choices.flatMap((choice) => armVariants(choice, firstPathOf(choice.arms, reachedAt)));
    if (container === undefined) return arms;

    const path = firstPathOf(container, reachedAt + armSuffix(shape));
    const isNamed = (key: string): boolean => shape.schemas.some(({ properties }) => own(properties, key));
    return [
      ...arms,
      ...(container.type === 'object' ? fieldVariants(shape, path) : listVariants(shape, path)),
      ...[...shape.fields].flatMap(([key, field]) => visit(field, formatPath([isNamed(key) ? key : ANY_KEY], path))),
      ...shape.positions.flatMap((item, index) => visit(item, formatPath([index], path))),
      ...shape.items.flatMap((item) => visit(item, formatPath([ANY_ITEM], path))),
    ];
  };
  return visit(root, rootPath);
}

function armVariants({ arms, taken }: Choice, path: string): Variant[] {
  const isNullable = arms.length === 2 && arms.some(({ type }) => type === 'null');
  return arms.map((arm, index) => {
    const type = scalarTypeOf(arm);
    // Scalar arms of one type are one variant.
    const isJoined = type !== undefined && arms.filter((other) => scalarTypeOf(other) === type).length > 1;
    const words = isJoined ? `a ${type}` : describeArm(arms, index);
    const name = arm.type === 'null' ? 'null' : isNullable ? 'not null' : `as ${words}`;
    return { label: `${path} ${name}`, isShown: index === taken };
  });
}

function fieldVariants(shape: Shape, path: string): Variant[] {
  const { schemas, fields } = shape;
  return schemas
    .flatMap(({ properties = {} }) => Object.entries(properties))
    .filter(([key, field]) => !isRequired(shape, key) && field.not === undefined)
    .flatMap(([key, field]) => [
      // A `catch` accepts an absent field only as a fallback, so no interaction has to show that.
      ...(field['x-catch'] ? [] : [{ label: `${formatPath([key], path)} absent`, isShown: !fields.has(key) }]),
      { label: `${formatPath([key], path)} present`, isShown: fields.has(key) },
    ]);
}

function listVariants({ schemas, positions, items }: Shape, path: string): Variant[] {
  if (schemas.some(({ minItems = 0, maxItems }) => minItems > 0 || maxItems === 0)) return [];
  const isEmpty = positions.length + items.length === 0;
  return [
    { label: `${path} empty`, isShown: isEmpty },
    { label: `${path} with items`, isShown: !isEmpty },
  ];
}

/** Keeps apart the fields of two arms that have the same names. */
function armSuffix({ choices }: Shape): string {
  const real = choices.filter(({ arms }) => arms.filter(({ type }) => type !== 'null').length > 1);
  return real.map(({ taken }) => `(arm ${taken + 1})`).join('');
}
