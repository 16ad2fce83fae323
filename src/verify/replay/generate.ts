import { headerValues, type HttpRequest } from '../../core/pact/model';
import type { ResponseJudge } from '../../engine/responses/response-judge';
import { codedError } from '../../support/errors';
import { isObject, mapValues, own, type Json, type JsonObject } from '../../support/json';

const BY_THE_ENGINE = [
  'RandomInt',
  'RandomDecimal',
  'RandomHexadecimal',
  'RandomString',
  'RandomBoolean',
  'Regex',
  'Uuid',
  'Date',
  'Time',
  'DateTime',
  'ArrayContains',
];
/** The first is Handfast's to apply, and the second means something only in a mock. */
const NOT_BY_THE_ENGINE = ['ProviderState', 'MockServerURL'];

function isForEngine(generator: Json | undefined): boolean {
  const type = isObject(generator) ? generator.type : undefined;
  if (typeof type === 'string' && [...BY_THE_ENGINE, ...NOT_BY_THE_ENGINE].includes(type))
    return BY_THE_ENGINE.includes(type);
  throw codedError(
    'unsupported',
    `Its request has the generator ${JSON.stringify(type)}, which the Pact engine does not know.`,
  );
}

/** Has the engine fill in random values and dates. Whatever has no such generator stays exactly as the pact has it. */
export async function runGenerators(request: HttpRequest, engine: ResponseJudge): Promise<HttpRequest> {
  const { path, ...byKey } = request.generators;
  const keyed = mapValues(byKey, (category) =>
    Object.fromEntries(Object.entries(category).filter(([, one]) => isForEngine(one))),
  );
  const changesPath = path !== undefined && Object.keys(path).length > 0 && isForEngine(path);
  const changes = (category: string): boolean => Object.keys(own(keyed, category) ?? {}).length > 0;
  if (!changesPath && !['query', 'header', 'body'].some(changes)) return request;

  const generators: Record<string, JsonObject> = { ...keyed, ...(changesPath && { path }) };
  const generated = await engine.generate({ ...request, generators });
  const isGenerated = (name: string): boolean =>
    Object.keys(keyed.header ?? {}).some((key) => key.toLowerCase().includes(name.toLowerCase()));
  return {
    ...request,
    ...(changesPath && { path: generated.path }),
    ...(changes('query') && { query: generated.query, search: undefined }),
    ...(changes('body') && { body: generated.body }),
    headers: mapValues(
      request.headers,
      (values, name) => (isGenerated(name) && headerValues(generated.headers, name)) || values,
    ),
  };
}
