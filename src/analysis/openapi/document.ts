import { codedError, HandfastError } from '../../support/errors';
import { isObject, stringifyJson, type Json, type JsonObject } from '../../support/json';
import { bundle } from './bundle';
import { likelyType } from './content-types';
import { MAX_DOCUMENT_BYTES } from './limits';
import { Place, type Key, type Located, type SourceFile } from './place';
import { queryParametersOf } from './querystring';
import { References, refOf, step } from './references';
import { basePathsOf, byRank, Route, segmentsOf, toBasePath } from './routes';
import type { Sources } from './sources';
import { fromSwagger } from './swagger';
import { versionOf } from './version';

export type { Located, Place } from './place';

const METHODS = ['get', 'put', 'post', 'delete', 'options', 'head', 'patch', 'trace', 'query'];
const PARAMETER_PLACES = ['path', 'query', 'header', 'cookie', 'querystring'];
/** Carries `--base-path` along with a document that is published. */
const BASE_PATH_KEY = 'x-handfast-base-path';

export interface Operation {
  /** In upper case. */
  method: string;
  /** As the document has it, without a base path. */
  template: string;
  node: Located;
  deprecated: boolean;
  /** The list of parameters that its whole path shares. */
  sharedParameters: Located;
  basePaths: string[];
}

export interface Match {
  operation: Operation;
  /** What the path gives each placeholder. */
  values: Map<string, string>;
}

/** Errors in the document are thrown as `HandfastError`s by the call that runs into them, and no sooner. */
export class OpenApiDocument {
  readonly operations: Operation[] = [];
  /** The dialect of its schemas: Swagger 2 reads as 3.0, and OpenAPI 3.2 as 3.1. */
  readonly version: '3.0' | '3.1';
  readonly root: Located;
  private readonly references: References;
  private readonly written: SourceFile;
  private readonly routes: { route: Route; target: Operation | HandfastError }[] = [];
  private readonly basePath: string | undefined;

  constructor(sources: Sources, basePath?: string) {
    const version = versionOf(sources.root);
    this.version = version === '2.0' || version === '3.0' ? '3.0' : '3.1';
    this.references = new References(sources, this.version);
    this.written = sources.root;
    const file = version === '2.0' ? fromSwagger(sources.root, this.references) : sources.root;
    this.root = { value: file.value, place: new Place(file) };
    const override = basePath ?? step(this.root, BASE_PATH_KEY).value;
    this.basePath = typeof override === 'string' ? toBasePath(override) : undefined;
    const paths = this.child(this.root, 'paths');
    for (const template of keysOf(paths)) if (!template.startsWith('x-')) this.addPath(template, step(paths, template));
    this.routes.sort(byRank);
  }

  match(method: string, path: string): Match | undefined {
    const [segments, wanted] = [segmentsOf(path), method.toUpperCase()];
    for (const { route, target } of this.routes) {
      const values = target instanceof HandfastError || target.method === wanted ? route.match(segments) : undefined;
      if (values === undefined) continue;
      if (target instanceof HandfastError) throw target;
      return { operation: target, values };
    }
    return undefined;
  }

  /** Steps down, following each `$ref`. A schema with keywords beside its `$ref` comes back as those and an `allOf`. */
  child(node: Located, ...keys: Key[]): Located {
    return keys.reduce((parent, key) => this.references.follow(step(parent, key)), this.references.follow(node));
  }

  /** The members of a list or an object. */
  children(node: Located, ...keys: Key[]): Located[] {
    const parent = this.child(node, ...keys);
    return (Array.isArray(parent.value) ? Object.keys(parent.value) : keysOf(parent)).map((key) =>
      this.child(parent, key),
    );
  }

  /** What a reference leads to that is written outside a `$ref`, as in a discriminator's mapping. */
  resolve(ref: string, from: Place): Located {
    return this.child(this.references.target(ref, from));
  }

  /** Its own, and those of its path that it does not replace. */
  parameters({ node, sharedParameters }: Operation): Located[] {
    const all = [...this.children(sharedParameters), ...this.children(node, 'parameters')];
    const identify = (parameter: Located): string => {
      const [place, name] = [step(parameter, 'in').value, step(parameter, 'name').value];
      const invalid = (need: string): HandfastError =>
        codedError('invalid-openapi', `${String(parameter.place)}: a parameter needs ${need}.`);
      if (typeof name !== 'string') throw invalid('a "name"');
      if (typeof place !== 'string' || !PARAMETER_PLACES.includes(place))
        throw invalid(`one of ${PARAMETER_PLACES.join(', ')} for "in"`);
      if (typeof (step(parameter, 'required').value ?? false) !== 'boolean')
        throw invalid('true or false for "required"');
      return `${place} ${place === 'header' ? name.toLowerCase() : name}`;
    };
    return [...new Map(all.map((parameter) => [identify(parameter), parameter])).values()].flatMap((parameter) =>
      step(parameter, 'in').value === 'querystring' ? queryParametersOf(this, parameter) : withKnownStyle(parameter),
    );
  }

  /** The key in `responses` that covers a status. `default` stands for errors, unless it is all there is. */
  responseKey({ node }: Operation, status: number): string | undefined {
    const keys = keysOf(this.child(node, 'responses')).filter((key) => !key.startsWith('x-'));
    const named = (name: string): string | undefined => keys.find((key) => key.toLowerCase() === name);
    const fallback = status >= 400 || keys.length === 1 ? named('default') : undefined;
    return named(String(status)) ?? named(`${Math.floor(status / 100)}xx`) ?? fallback;
  }

  responseSchema(operation: Operation, status: number): Located | undefined {
    const key = this.responseKey(operation, status);
    return key === undefined ? undefined : this.schemaIn(this.child(operation.node, 'responses', key));
  }

  /** For JSON, in a request body or a response. */
  schemaIn(owner: Located): Located | undefined {
    const type = likelyType(keysOf(this.child(owner, 'content')));
    const schema = type === undefined ? undefined : this.child(owner, 'content', type, 'schema');
    return schema?.value === undefined ? undefined : schema;
  }

  /** JSON, with the parts of other files brought in. */
  selfContainedText(): string {
    const override: JsonObject = this.basePath === undefined ? {} : { [BASE_PATH_KEY]: this.basePath || '/' };
    const whole = { ...bundle(this.written, this.references), ...override };
    const text = stringifyJson(whole, { indent: ' ' });
    return Buffer.byteLength(text) > MAX_DOCUMENT_BYTES ? stringifyJson(whole) : text;
  }

  private addPath(template: string, written: Located): void {
    const servers = (value: Json | undefined): string[] | undefined =>
      this.basePath === undefined ? basePathsOf(value) : [this.basePath];
    const rootPaths = servers(step(this.root, 'servers').value) ?? [''];
    try {
      // A path's own fields may stand beside its $ref.
      const field = (key: string): Located =>
        refOf(written.value) !== undefined && keysOf(written).includes(key)
          ? step(written, key)
          : step(this.child(written), key);
      const others = field('additionalOperations');
      for (const method of new Set([...METHODS, ...keysOf(others)])) {
        const node = this.child(keysOf(others).includes(method) ? step(others, method) : field(method));
        if (!isObject(node.value)) continue;
        const basePaths = servers(node.value.servers) ?? servers(field('servers').value) ?? rootPaths;
        const [deprecated, sharedParameters] = [node.value.deprecated === true, field('parameters')];
        const target = { method: method.toUpperCase(), template, node, deprecated, sharedParameters, basePaths };
        this.operations.push(target);
        for (const base of basePaths) this.routes.push({ route: new Route(base, template), target });
      }
    } catch (error) {
      if (!(error instanceof HandfastError)) throw error;
      for (const base of rootPaths) this.routes.push({ route: new Route(base, template), target: error });
    }
  }
}

/** OpenAPI 3.2's `cookie` style is `form` without percent-encoding. */
function withKnownStyle(parameter: Located): Located {
  const { value, place } = parameter;
  return isObject(value) && value.style === 'cookie' ? { value: { ...value, style: 'form' }, place } : parameter;
}

export function keysOf({ value }: Located): string[] {
  return isObject(value) ? Object.keys(value) : [];
}
