import { mediaType } from '../../core/pact/body/media-type';
import { codedError } from '../../support/errors';
import { isObject, type JsonObject } from '../../support/json';
import type { OpenApiDocument } from './document';
import { Place, type Located } from './place';
import { ANNOTATION, fieldsOf, refTo, step } from './references';

const FORM = 'application/x-www-form-urlencoded';
const READ = ['type', 'properties', 'required'];

/**
 * OpenAPI 3.2 can describe the whole query with one schema. A form with plain properties says the same as a list of
 * query parameters. Anything else is refused, which leaves the operation's interactions unchecked.
 */
export function queryParametersOf(document: OpenApiDocument, parameter: Located): Located[] {
  const refuse = ({ place }: Located, what: string): never => {
    throw codedError('unsupported-openapi', `${String(place)}: a "querystring" parameter ${what} is not compared.`);
  };
  const [type = '', ...otherTypes] = Object.keys(fieldsOf(document.child(parameter, 'content')));
  if (mediaType(type) !== FORM || otherTypes.length > 0) refuse(parameter, `that is not ${FORM}`);
  const media = document.child(parameter, 'content', type);
  const schema = document.child(media, 'schema');
  const { properties, required } = fieldsOf(schema);
  if (!isObject(properties)) return refuse(schema, 'without "properties"');
  for (const [key, value] of Object.entries(fieldsOf(schema))) {
    const saysNothing = ANNOTATION.test(key) || (key === 'additionalProperties' && value === true);
    if (!saysNothing && !READ.includes(key)) refuse(step(schema, key), `with "${key}"`);
  }

  const requiredNames = Array.isArray(required) ? required : [];
  const listed = step(schema, 'properties');
  return [...new Set([...Object.keys(properties), ...requiredNames.map(String)])].map((name) => {
    const property = step(listed, name);
    const encoding = document.child(media, 'encoding', name);
    const { style, explode, contentType } = fieldsOf(encoding);
    const own: JsonObject = { schema: property.value === undefined ? {} : { $ref: refTo(property.place) } };
    // Unless its encoding gives a style, a form holds an object as JSON.
    const usual = fieldsOf(document.child(property)).type === 'object' ? 'application/json' : 'text/plain';
    const heldAs = typeof contentType === 'string' ? contentType : usual;
    const hasStyle = style !== undefined || explode !== undefined || heldAs === 'text/plain';
    const value: JsonObject = {
      name,
      in: 'query',
      required: requiredNames.includes(name),
      ...(hasStyle
        ? { style: style ?? 'form', ...(explode !== undefined && { explode }), ...own }
        : { content: { [heldAs]: own } }),
    };
    return { value, place: new Place(property.place.file, property.place.path) };
  });
}
