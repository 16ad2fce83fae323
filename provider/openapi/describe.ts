import { z } from 'zod';

export interface Answer {
  description: string;
  /** The name of a component. */
  body?: string;
  headers?: string[];
}

/** What a client may send. */
export function inputOf(schema: z.ZodType): z.core.JSONSchema.BaseSchema {
  return withoutDialect(z.toJSONSchema(schema, { io: 'input' }));
}

/** What the shop sends. */
export function outputOf(schema: z.ZodType): z.core.JSONSchema.BaseSchema {
  return withoutDialect(z.toJSONSchema(schema, { io: 'output' }));
}

function withoutDialect(schema: z.core.JSONSchema.BaseSchema): z.core.JSONSchema.BaseSchema {
  delete schema.$schema;
  return schema;
}

/** OpenAPI describes a parameter by what its text stands for, which is the schema's output. */
export function parameters(place: 'query' | 'header', schema: z.ZodObject): object[] {
  const { required = [] } = inputOf(schema);
  return Object.entries(outputOf(schema).properties ?? {}).map(([name, value]) => ({
    name,
    in: place,
    required: required.includes(name),
    schema: value,
  }));
}

export function json(component: string): object {
  return { 'application/json': { schema: { $ref: `#/components/schemas/${component}` } } };
}

export function answer({ description, body, headers = [] }: Answer): object {
  const described = headers.map((name): [string, object] => [name, { schema: { type: 'string' } }]);
  return {
    description,
    ...(headers.length > 0 && { headers: Object.fromEntries(described) }),
    ...(body !== undefined && { content: json(body) }),
  };
}
