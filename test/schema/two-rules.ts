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
  return (
    accepts(schema, actual) &&
    showsShape([schema], example, actual) &&
    keepsTypes([{ schemas: [schema], example }], actual, false)
  );
}

const isObject = (value) => typeof value === 'object' && value !== null && !Array.isArray(value);

function showsShape(schemas, example, actual): boolean {
  if (example === null) return actual === null;
  if (actual === null || actual === undefined) return false;
  const defs = definitionsFor(schemas, example, actual);
  if (defs === undefined) return false;

  if (isObject(example)) {
    return (
      isObject(actual) &&
      Object.keys(example).every(
        (key) => Object.hasOwn(actual, key) && showsShape(schemasOfField(defs, key), example[key], actual[key]),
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
    if (def.type === 'nullable' && (example === null) !== (actual === null)) return undefined;
    if (def.type === 'union' && isAnyJson(def)) found.push({ type: 'json' });
    else if (def.type === 'union') {
      const [arm, actualArm] = [example, actual].map((value) => def.options.find((option) => accepts(option, value)));
      const isOneArm = typeof example !== 'object' && typeof example === typeof actual;
      if (arm !== actualArm && !isOneArm) return undefined;
      pending.push(arm);
    } else if (def.type === 'intersection') pending.push(def.left, def.right);
    else if (def.type === 'lazy') pending.push(_zod.innerType);
    else if (def.type === 'pipe') pending.push(def.in);
    else if (def.innerType && def.type !== 'catch') pending.push(def.innerType);
    else found.push(def);
  }
  return found;
}

const isAnyJson = ({ options }) =>
  options.map(({ _zod }) => _zod.def.type).join() === 'string,number,boolean,null,array,record';

function schemasOfField(defs, key) {
  return defs.flatMap((def) => {
    if (def.shape && Object.hasOwn(def.shape, key)) return def.shape[key];
    return def.catchall?._zod.def.type === 'never' ? [] : (def.catchall ?? def.valueType ?? []);
  });
}

const typeOf = (value) => (value === null ? 'null' : Array.isArray(value) ? 'list' : typeof value);

/** Under `catch` and `coerce`, in every item of a list. `shown` is all that the example has at this place. */
function keepsTypes(shown, actual, isLost): boolean {
  const alike = shown
    .map(({ schemas, example }) => ({ example, defs: definitionsFor(schemas, example, actual) }))
    .filter(({ defs }) => defs !== undefined && defs.every(({ type }) => type !== 'json'));
  if (alike.length === 0) return true;
  const hoped = alike[0].defs.find(({ type }) => type === 'catch')?.innerType;
  if (hoped && accepts(hoped, actual)) {
    const fitting = alike.filter(({ example }) => accepts(hoped, example));
    return keepsTypes(
      fitting.map(({ example }) => ({ schemas: [hoped], example })),
      actual,
      isLost,
    );
  }
  const loses = isLost || alike[0].defs.some(({ type, coerce }) => type === 'catch' || coerce);
  const sameType = alike.filter(({ example }) => typeOf(example) === typeOf(actual));
  if (sameType.length === 0) return !loses;
  if (Array.isArray(actual)) {
    return actual.every((item, index) => {
      const examples = sameType.flatMap(({ example, defs }) => {
        const positions = Math.max(0, ...defs.map((def) => def.items?.length ?? 0));
        const schemas = defs.flatMap((def) => def.items?.[index] ?? def.rest ?? def.element ?? []);
        return (index < positions ? example.slice(index, index + 1) : example.slice(positions)).map((one) => ({
          schemas,
          example: one,
        }));
      });
      return keepsTypes(examples, item, loses);
    });
  }
  if (!isObject(actual)) return true;
  return sameType
    .flatMap(({ example }) => Object.keys(example))
    .every((key) => {
      const having = sameType.filter(({ example }) => Object.hasOwn(example, key));
      const fields = having.map(({ example, defs }) => ({ schemas: schemasOfField(defs, key), example: example[key] }));
      if (Object.hasOwn(actual, key)) return keepsTypes(fields, actual[key], loses);
      const [{ schemas, example }] = fields;
      const isCaught = definitionsFor(schemas, example, example).some(({ type }) => type === 'catch');
      return having.length < sameType.length || !(loses || isCaught);
    });
}
