import { mediaType } from '../../../core/pact/body/media-type';
import { codedError } from '../../../support/errors';
import { asText, isObject, type Json, type JsonObject } from '../../../support/json';
import type { Located } from '../place';
import { fieldsOf, refOf, step } from '../references';
import { mapMembers, membersOf, type Conversion } from './conversion';
import type { Schemas } from './schemas';

const METHODS = ['get', 'put', 'post', 'delete', 'options', 'head', 'patch'];
const [FORM, MULTIPART] = ['application/x-www-form-urlencoded', 'multipart/form-data'];
/** The rest of a parameter or a header is its schema. */
const PARAMETER_FIELDS = ['name', 'in', 'required', 'description', 'allowEmptyValue', 'collectionFormat'];
const QUERY_STYLES = new Map<Json, JsonObject>([
  ['csv', { style: 'form', explode: false }],
  ['multi', { style: 'form', explode: true }],
  ['ssv', { style: 'spaceDelimited', explode: false }],
  ['pipes', { style: 'pipeDelimited', explode: false }],
]);

/** Converts paths and their operations to those of OpenAPI 3.0. */
export class Operations {
  constructor(
    private readonly conversion: Conversion,
    private readonly schemas: Schemas,
    private readonly root: Located,
  ) {}

  path(written: Located): JsonObject {
    return this.conversion.deferringErrors(() => {
      const item = this.follow(written);
      // A path's own fields may stand beside its $ref.
      const field = (key: string): Located => step(Object.hasOwn(fieldsOf(written), key) ? written : item, key);
      const methods = METHODS.filter((method) => isObject(field(method).value));
      const operations = methods.map((method) => [method, this.operation(field(method), field('parameters'))] as const);
      return this.conversion.from(item, Object.fromEntries(operations));
    });
  }

  private operation(written: Located, shared: Located): JsonObject {
    const node = this.follow(written);
    const listed = step(node, 'responses');
    const responses = mapMembers(this.follow(listed), (response, status) =>
      status.startsWith('x-') ? null : this.conversion.deferringErrors(() => this.response(response, node)),
    );
    const request = this.conversion.deferringErrors(() => this.request(node, shared));
    // A parameter that cannot be read may have been the body.
    const parts = refOf(request) === undefined ? request : { parameters: [request], requestBody: request };
    return this.conversion.from(node, { ...fieldsOf(node), ...parts, responses });
  }

  private request(operation: Located, shared: Located): JsonObject {
    const written = [shared, step(operation, 'parameters')].flatMap(membersOf).map(([, one]) => this.follow(one));
    const identify = (one: Located): string => {
      const { in: place = null, name = null } = fieldsOf(one);
      return place === 'body' ? place : `${asText(place)} ${asText(name)}`;
    };
    const all = [...new Map(written.map((one) => [identify(one), one])).values()];
    const placed = (place: string): Located[] => all.filter((one) => fieldsOf(one).in === place);
    const [[body], form] = [placed('body'), placed('formData')];
    if (body !== undefined && form.length > 0) {
      throw codedError('invalid-openapi', `${String(body.place)}: an operation cannot have a body and formData too.`);
    }
    const types = this.typesOf(operation, 'consumes');
    const requestBody = body === undefined ? this.form(form, types) : this.body(body, types);
    const parameters = all.filter((one) => one !== body && !form.includes(one)).map((one) => this.parameter(one));
    return { parameters, ...(requestBody && { requestBody }) };
  }

  private body(node: Located, types: string[]): JsonObject {
    const content = this.content(node, types.length > 0 ? types : ['application/json']);
    return this.conversion.from(node, { required: fieldsOf(node).required ?? false, content });
  }

  private form(fields: Located[], consumes: string[]): JsonObject | undefined {
    const [first] = fields;
    if (first === undefined) return undefined;
    const nameOf = (field: Located): string => asText(fieldsOf(field).name ?? '');
    const byName = (convert: (field: Located) => Json, some = fields): JsonObject =>
      Object.fromEntries(some.map((field) => [nameOf(field), convert(field)]));
    const required = fields.filter((field) => fieldsOf(field).required === true);
    const lists = fields.filter((field) => fieldsOf(field).type === 'array');
    const at = <Part extends object>(part: Part, node = first): Part => this.conversion.from(node, part);
    const schema = at({
      type: 'object',
      properties: at(byName((field) => this.schemaOf(field))),
      required: at(required.map(nameOf), required[0]),
    });
    const media = at({ schema, encoding: at(byName((field) => at(styleOf(field) ?? {}, field), lists)) });

    const listed = consumes.filter((type) => [FORM, MULTIPART].includes(mediaType(type)));
    const usual = fields.some((field) => fieldsOf(field).type === 'file') ? [MULTIPART] : [FORM, MULTIPART];
    const content = Object.fromEntries((listed.length > 0 ? listed : usual).map((type) => [type, media]));
    return at({ required: required.length > 0, content: at(content) });
  }

  /** A response's header is written as a parameter is. */
  private parameter(node: Located): JsonObject {
    const own = Object.entries(fieldsOf(node)).filter(([key]) => PARAMETER_FIELDS.includes(key));
    const style = fieldsOf(node).type === 'array' ? styleOf(node) : undefined;
    const parameter = { ...Object.fromEntries(own), ...style, schema: this.schemaOf(node) };
    return this.conversion.from(node, parameter, { style: 'collectionFormat', explode: 'collectionFormat' });
  }

  private schemaOf(parameter: Located): Json {
    const fields = fieldsOf(parameter);
    // Swagger 2 does not allow a schema here, but generators write one.
    if (isObject(fields.schema) && fields.type === undefined) return this.schemas.convert(step(parameter, 'schema'));
    const isNested = fieldsOf(step(parameter, 'items')).type === 'array';
    return this.conversion.deferringErrors(() => {
      if (fields.type === 'array' && (isNested || styleOf(parameter) === undefined)) {
        const what = isNested ? 'a list of lists' : `the collectionFormat ${asText(fields.collectionFormat ?? '')}`;
        throw codedError('unsupported-openapi', `${String(parameter.place)}: ${what} is not compared here.`);
      }
      const keywords = Object.entries(fields).filter(([key]) => !PARAMETER_FIELDS.includes(key));
      return this.schemas.convert(parameter, Object.fromEntries(keywords)) as JsonObject;
    });
  }

  private response(written: Located, operation: Located): JsonObject {
    const node = this.follow(written);
    const { schema, headers, ...rest } = fieldsOf(node);
    const types = this.typesOf(operation, 'produces');
    const header = (one: Located): Json => this.conversion.deferringErrors(() => this.parameter(this.follow(one)));
    return this.conversion.from(node, {
      ...rest,
      ...(headers !== undefined && { headers: mapMembers(step(node, 'headers'), header) }),
      ...(schema !== undefined && { content: this.content(node, types.length > 0 ? types : ['*/*']) }),
    });
  }

  private content(owner: Located, types: string[]): JsonObject {
    const written = step(owner, 'schema');
    const media = this.conversion.from(
      owner,
      written.value === undefined ? {} : { schema: this.schemas.convert(written) },
    );
    return this.conversion.from(owner, Object.fromEntries(types.map((type) => [type, media as JsonObject])));
  }

  private typesOf(operation: Located, key: 'consumes' | 'produces'): string[] {
    return [fieldsOf(operation)[key] ?? fieldsOf(this.root)[key]].flat().filter((type) => typeof type === 'string');
  }

  private follow(node: Located): Located {
    return this.conversion.references.follow(node);
  }
}

/** How a list is written. Undefined for a way that OpenAPI 3 cannot say. */
function styleOf(parameter: Located): JsonObject | undefined {
  const { in: place, collectionFormat = 'csv' } = fieldsOf(parameter);
  if (place === 'query' || place === 'formData') return QUERY_STYLES.get(collectionFormat);
  // A header that is repeated means the same as one with commas.
  const hasCommas = collectionFormat === 'csv' || (collectionFormat === 'multi' && place !== 'path');
  return hasCommas ? { style: 'simple' } : undefined;
}
