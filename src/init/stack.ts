/** The libraries that a project has, and how a first test is written with them. */

import { Project } from './project';

export interface SchemaStyle {
  imports: Record<string, string>;
  product: string;
  parse(json: string): string;
}

const TYPEBOX = {
  product: 'Type.Object({ id: Type.Integer(), name: Type.String() })',
  parse: (json: string) => `Value.Parse(Product, ${json})`,
};

/** By package. The first that the project has is used. */
const SCHEMA_STYLES: Record<string, SchemaStyle> = {
  zod: {
    imports: { zod: '{ z }' },
    product: 'z.object({ id: z.number().int(), name: z.string() })',
    parse: (json) => `Product.parse(${json})`,
  },
  valibot: {
    imports: { valibot: '{ number, object, parse, string }' },
    product: 'object({ id: number(), name: string() })',
    parse: (json) => `parse(Product, ${json})`,
  },
  arktype: {
    imports: { arktype: '{ type }' },
    product: "type({ id: 'number.integer', name: 'string' })",
    parse: (json) => `Product.assert(${json})`,
  },
  typebox: { imports: { typebox: '{ Type }', 'typebox/value': '{ Value }' }, ...TYPEBOX },
  '@sinclair/typebox': {
    imports: { '@sinclair/typebox': '{ Type }', '@sinclair/typebox/value': '{ Value }' },
    ...TYPEBOX,
  },
};

/** By package, with what to pass as `app`. Nest comes first, since it brings Express or Fastify along. */
const SERVERS: Record<string, string> = {
  '@nestjs/core': 'app: await NestFactory.create(AppModule)',
  fastify: 'app: your Fastify instance',
  hono: 'app: your Hono app',
  koa: 'app: your Koa app',
  express: 'app: your Express app',
};

export interface Stack {
  /** The package of the schema library. */
  library: string;
  schema: SchemaStyle;
  hasMsw: boolean;
  hasGraphQL: boolean;
  hasPlaywright: boolean;
  /** What a provider's test passes to `verify`. */
  app: string;
}

export function detectStack(project: Project): Stack {
  const [library, schema] = Object.entries(SCHEMA_STYLES).find(([name]) => project.dependsOn(name)) ?? [
    'zod',
    SCHEMA_STYLES.zod as SchemaStyle,
  ];
  return {
    library,
    schema,
    hasMsw: project.dependsOn('msw'),
    hasGraphQL: project.dependsOn('graphql-request', '@apollo/client', 'urql', '@urql/core'),
    hasPlaywright: project.dependsOn('@playwright/test', 'playwright'),
    app:
      Object.entries(SERVERS).find(([name]) => project.dependsOn(name))?.[1] ??
      'app: your server, listener or fetch handler',
  };
}
