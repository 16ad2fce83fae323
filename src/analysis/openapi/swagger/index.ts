/**
 * Reads Swagger 2 as OpenAPI 3.0. The converters on npm forget where a part was written, round long numbers, and leave
 * other files unconverted, and a finding needs all three.
 */
import type { Json, JsonObject } from '../../../support/json';
import { Place, type Located, type SourceFile } from '../place';
import { fieldsOf, step, type References } from '../references';
import { Conversion, mapMembers } from './conversion';
import { Operations } from './operations';
import { Schemas } from './schemas';

const FLOWS = new Map<Json, string>([
  ['application', 'clientCredentials'],
  ['accessCode', 'authorizationCode'],
  ['password', 'password'],
]);

export function fromSwagger(written: SourceFile, references: References): SourceFile {
  const root = { value: written.value, place: new Place(written) };
  const conversion = new Conversion(references);
  const part = (key: string): Located => references.follow(step(root, key));
  const [definitions, security, listed] = [part('definitions'), part('securityDefinitions'), part('paths')];
  const schemas = new Schemas(conversion, definitions);
  const operations = new Operations(conversion, schemas, root);
  const paths = mapMembers(listed, (item, template) => (template.startsWith('x-') ? null : operations.path(item)));
  const securitySchemes = mapMembers(security, (scheme) =>
    conversion.deferringErrors(() => conversion.from(scheme, schemeOf(references.follow(scheme)))),
  );
  const { swagger: _, basePath, ...rest } = fieldsOf(root);
  const document = {
    ...rest,
    openapi: '3.0.3',
    servers: conversion.from(step(root, 'basePath'), typeof basePath === 'string' ? [{ url: basePath }] : []),
    paths: conversion.from(listed, paths),
    components: {
      schemas: conversion.from(definitions, schemas.components()),
      securitySchemes: conversion.from(security, securitySchemes),
    },
  };
  return conversion.fileOf(written, document);
}

function schemeOf(scheme: Located): JsonObject {
  const { type, flow = null, ...rest } = fieldsOf(scheme);
  if (type === 'basic') return { type: 'http', scheme: 'basic' };
  return type === 'oauth2' ? { type, flows: { [FLOWS.get(flow) ?? 'implicit']: rest } } : fieldsOf(scheme);
}
