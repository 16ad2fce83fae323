/** The types that pact-js's users write in their own code. */
import type { SchemaValue } from '../../record/template/compiled';
import type { Matcher, StatusCodeMatcher } from '../../record/template/matchers';

export type AnyJson = boolean | number | string | null | JsonArray | JsonMap;
export type JsonArray = AnyJson[];
export interface JsonMap {
  [key: string]: AnyJson;
}

export type LogLevel = 'trace' | 'debug' | 'info' | 'warn' | 'error';
export type PactfileWriteMode = 'overwrite' | 'update' | 'merge';

export enum SpecificationVersion {
  SPECIFICATION_VERSION_V2 = 3,
  SPECIFICATION_VERSION_V3 = 4,
  SPECIFICATION_VERSION_V4 = 5,
}

interface ConsumerOptions {
  consumer: string;
  provider: string;
  /** Default: `pacts` in the working directory. */
  dir?: string;
  /** It has no effect: a failure is in the error that the test gets. */
  logLevel?: LogLevel;
}

interface ServerOptions {
  port?: number;
  host?: string;
  /** It has no effect: the mock always lets a browser through. */
  cors?: boolean;
}

export interface MessageConsumerOptions extends ConsumerOptions {
  spec?: number;
  pactfileWriteMode?: PactfileWriteMode;
  /** It has no effect. */
  log?: string;
}

export interface PactV2Options extends MessageConsumerOptions, ServerOptions {
  ssl?: boolean;
  /** Files in PEM form. */
  sslcert?: string;
  sslkey?: string;
  /** It has no effect. */
  timeout?: number;
}

export interface MandatoryPactV2Options {
  port: number;
  host: string;
  ssl: boolean;
}

export type PactV2OptionsComplete = PactV2Options & MandatoryPactV2Options;

export interface PactV3Options extends ConsumerOptions, ServerOptions {
  spec?: SpecificationVersion;
  tls?: boolean;
}

export interface V3MockServer {
  port: number;
  url: string;
  id: string;
}

type Text<T = string> = string | Matcher<T> | SchemaValue;

export type Path = Text;
export type TemplateHeaders = Record<string, Text | Text[]>;
export type TemplateQuery = Record<string, Text<string | number | boolean> | Text<string | number | boolean>[]>;
export type Metadata = Record<string, Text>;

export interface V3Request {
  method: string;
  path: Path;
  query?: TemplateQuery;
  headers?: TemplateHeaders;
  body?: unknown;
  contentType?: string;
}

export interface V3Response {
  status: number | StatusCodeMatcher<number>;
  headers?: TemplateHeaders;
  body?: unknown;
  contentType?: string;
}

export interface V3ProviderState {
  description: string;
  parameters?: JsonMap;
}

export interface V3Interaction {
  states?: V3ProviderState[];
  uponReceiving: string;
  withRequest: V3Request;
  willRespondWith: V3Response;
}

export interface ProviderState {
  name: string;
  params?: Record<string, string>;
}

export interface Message {
  providerStates?: ProviderState[];
  description?: string;
  metadata?: Metadata;
  contents: unknown;
}

export interface ConcreteMessage extends Message {
  contents: AnyJson | Buffer;
}

export type MessageConsumer = (message: ConcreteMessage) => Promise<unknown>;
export type MessageFromProvider = unknown;

export type Part = 'path' | 'body' | 'header' | 'query' | 'status';
export type JSONPath = string;
