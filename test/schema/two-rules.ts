/** What `schema()` means, said directly on zod's schemas. It shares no code with Handfast's JSON Schema route. */
import * as z from 'zod';

export function accepts(schema, value): boolean {
  try {
    return z.safeParse(schema, JSON.parse(JSON.stringify(value))).success;
  } catch {
    return false;
  }
}

export function passes(schema, example, actual): boolean {
  return accepts(schema, actual) && showsShape([schema], example, actual);
}

const isObject = (value) => typeof value === 'object' && value !== null && !Array.isArray(value);

function showsShape(schemas, example, actual): boolean {
  if (example === null) return actual === null;
  if (actual === null || actual === undefined) return false;
  const defs = definitionsFor(schemas, example, actual);
  if (defs === undefined) return false;

  if (isObject(example)) {
    const schemasOf = (key) =>
      defs.flatMap((def) =>
        def.shape && Object.hasOwn(def.shape, key)
          ? def.shape[key]
          : def.catchall?._zod.def.type === 'never'
            ? []
            : (def.catchall ?? def.valueType ?? []),
      );
    return (
      isObject(actual) &&
      Object.keys(example).every(
        (key) => Object.hasOwn(actual, key) && showsShape(schemasOf(key), example[key], actual[key]),
      )
    );
  }
  if (!Array.isArray(example)) return true;
  if (!Array.isArray(actual)) return false;
  if (example.length === 0) return actual.length === 0;
  const positions = Math.max(0, ...defs.map((def) => def.items?.length ?? 0));
  return example.every((item, index) => {
    const itemSchemas = defs.flatMap((def) => def.items?.[index] ?? def.rest ?? def.element ?? []);
    const candidates = index < positions ? [actual[index]] : actual.slice(positions);
    return candidates.some((candidate) => showsShape(itemSchemas, item, candidate));
  });
}

/** The definitions that apply to both values, or undefined if they take different arms of a union. */
function definitionsFor(schemas, example, actual) {
  const pending = [...schemas];
  const found = [];
  for (const { _zod } of pending) {
    const { def } = _zod;
    if (def.type === 'union') {
      const [arm, actualArm] = [example, actual].map((value) => def.options.find((option) => accepts(option, value)));
      if (arm !== actualArm) return undefined;
      pending.push(arm);
    } else if (def.type === 'intersection') pending.push(def.left, def.right);
    else if (def.type === 'lazy') pending.push(_zod.innerType);
    else if (def.type === 'pipe') pending.push(def.in);
    else if (def.innerType && def.type !== 'catch') pending.push(def.innerType);
    else found.push(def);
  }
  return found;
}
