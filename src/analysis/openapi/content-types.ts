import { kindOf, mediaType, parameterOf } from '../../core/pact/body/media-type';

/** Whether a type or range, such as `image/*` or `application/*+json`, includes a type. */
export function includesType(range: string, type: string): boolean {
  const [prefix = '', suffix] = mediaType(range).replace('*/*', '*').split('*');
  const name = mediaType(type);
  const fits = suffix === undefined ? name === prefix : name.startsWith(prefix) && name.endsWith(suffix);
  return (
    fits && parametersOf(range).every((key) => [undefined, parameterOf(range, key)].includes(parameterOf(type, key)))
  );
}

/** Those that tell types apart, such as `version`. */
function parametersOf(type: string): string[] {
  const names = [...type.matchAll(/;\s*([\w-]+)=/g)].map(([, name = '']) => name.toLowerCase());
  return names.filter((name) => !['charset', 'boundary', 'q'].includes(name));
}

/** The most specific of the listed types and ranges that includes the type. */
export function listedType(listed: readonly string[], type: string): string | undefined {
  const exactness = (range: string): number =>
    (range.includes('*') ? mediaType(range).length : 1000) +
    parametersOf(range).reduce((sum, key) => sum + (parameterOf(type, key) === undefined ? -1 : 1), 0);
  return listed.filter((range) => includesType(range, type)).sort((a, b) => exactness(b) - exactness(a))[0];
}

/** For a body whose type the pact does not insist on: any JSON will do for JSON. */
export function likelyType(listed: readonly string[], type = 'application/json'): string | undefined {
  return (
    listedType(listed, type) ?? listed.find((range) => kindOf(type) !== 'binary' && kindOf(range) === kindOf(type))
  );
}
