import { codedError } from '../../support/errors';
import { isObject, stringifyJson } from '../../support/json';
import type { SourceFile } from './place';

/** Refuses what is not an OpenAPI document of a version that Handfast reads. */
export function versionOf({ name, value }: SourceFile): '3.0' | '3.1' {
  const fields = isObject(value) ? value : {};
  if (fields.swagger !== undefined) {
    const cause = `${name} is a Swagger 2 document. Convert it to OpenAPI 3, for example with swagger2openapi.`;
    throw codedError('unsupported-openapi', cause);
  }
  if (fields.openapi === undefined) {
    const hint = fields.consumer === undefined ? '' : ' It looks like a pact: name the document first.';
    throw codedError('invalid-openapi', `${name} is not an OpenAPI document: it has no "openapi" field.${hint}`);
  }
  const written = stringifyJson(fields.openapi);
  const minor = /^"?\s*3\.([01])(?!\d)/.exec(written)?.[1];
  if (minor === undefined) {
    const cause = `${name} has the OpenAPI version ${written.slice(0, 20)}. Handfast reads 3.0 and 3.1.`;
    throw codedError('unsupported-openapi', cause);
  }
  if (fields.paths !== undefined && !isObject(fields.paths)) {
    throw codedError('invalid-openapi', `${name}: "paths" must be an object.`);
  }
  return minor === '0' ? '3.0' : '3.1';
}
