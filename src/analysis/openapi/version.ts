import { codedError } from '../../support/errors';
import { isObject, stringifyJson } from '../../support/json';
import type { SourceFile } from './place';

/** Refuses what is not an OpenAPI document of a version that Handfast reads. */
export function versionOf({ name, value }: SourceFile): '2.0' | '3.0' | '3.1' | '3.2' {
  const fields = isObject(value) ? value : {};
  const [field, pattern] =
    fields.openapi === undefined ? [fields.swagger, /^"?\s*(2)(\.0)*"?$/] : [fields.openapi, /^"?\s*(3\.[012])(?!\d)/];
  if (field === undefined) {
    const hint = fields.consumer === undefined ? '' : ' It looks like a pact: name the document first.';
    throw codedError('invalid-openapi', `${name} is not an OpenAPI document: it has no "openapi" field.${hint}`);
  }
  const written = stringifyJson(field);
  const version = pattern.exec(written)?.[1];
  if (version === undefined) {
    const cause = `${name} has the version ${written.slice(0, 20)}. Handfast reads Swagger 2.0 and OpenAPI 3.0 to 3.2.`;
    throw codedError('unsupported-openapi', cause);
  }
  if (fields.paths !== undefined && !isObject(fields.paths)) {
    throw codedError('invalid-openapi', `${name}: "paths" must be an object.`);
  }
  return version === '2' ? '2.0' : (version as '3.0' | '3.1' | '3.2');
}
