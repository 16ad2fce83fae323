import type { HttpInteraction, HttpRequest } from '../../../core/pact/model';
import type { Match, OpenApiDocument, Operation } from '../document';
import { finding, isMuchLike, listed, type Draft } from '../finding';
import { isAspNet } from '../frameworks';
import { Budget } from '../limits';
import { NEVER_AN_ID, Route, segmentsOf } from '../routes';
import { armsOf } from '../schema/arms';
import { documentSchema } from '../schema/schema';
import { bareName, valueAt } from '../values';
import type { Call } from './call';

const AT_PATH = ['request', 'path'];

export function findOperation(
  document: OpenApiDocument,
  { method, path }: Pick<HttpRequest, 'method' | 'path'>,
): Match | undefined {
  const exact = document.match(method, path);
  if (exact !== undefined || !isAspNet(document)) return exact;
  // The path gets the document's own spelling of each word, and is tried again.
  const words = document.operations.flatMap(({ basePaths, template }) => [...basePaths, template].join('/').split('/'));
  const spelt = path
    .split('/')
    .map((word) => words.find((known) => known.toLowerCase() === word.toLowerCase()) ?? word);
  return document.match(method, spelt.join('/'));
}

export function operationFindings(call: Call): Draft[] {
  const { deprecated, method, template, node } = call.operation;
  const message = `${method} ${template} is deprecated.`;
  const warning = finding('warning', 'deprecated-operation', AT_PATH, node.place.at('deprecated'), message);
  return [...(deprecated ? [warning] : []), ...placeholderFindings(call)];
}

/** Once `GET /users/me` is removed, its path still fits `GET /users/{id}`. */
function placeholderFindings(call: Call): Draft[] {
  const { document, operation, values, earlier, layer, interaction } = call;
  const { method, template, node } = operation;
  const isListed = (name: string): boolean => {
    const parameter = document.parameters(operation).find(({ value }) => valueAt(value, ['name']) === name);
    const schema = parameter && documentSchema(document, document.child(parameter, 'schema'), 'request');
    return schema !== undefined && armsOf([schema], new Budget()).every((arm) => arm.values !== undefined);
  };
  if (earlier !== undefined) return changedPathFindings(call, earlier, isListed);
  return [...values].flatMap(([name, word]) => {
    const concrete = template.replace(`{${name}}`, () => word);
    const isOwnPath = NEVER_AN_ID.includes(word) || valueAt(document.root.value, ['paths', concrete]) !== undefined;
    const isWordForId =
      /(^i|_i|I)d$/.test(name) && /^[a-z]+([-_][a-z]+)*$/.test(word) && interaction.request.rules.path === undefined;
    if (!(isOwnPath || isWordForId) || layer.path?.split('/').includes(word) === false) return [];
    if (isListed(name)) return [];
    const message = `Only ${method} ${template} fits this path. If ${method} ${concrete} was an operation of its own, it is gone.`;
    return [finding(isOwnPath ? 'undecided' : 'warning', 'operation-by-placeholder', AT_PATH, node.place, message)];
  });
}

/** A placeholder that takes a part of the path which none took before belongs to another operation, unless it lists it. */
function changedPathFindings({ operation, values }: Call, earlier: Call, isListed: (name: string) => boolean): Draft[] {
  const { method, template, node } = operation;
  // A server's variable may have moved into the path.
  const inBase = [...values.values()].filter((text) =>
    earlier.operation.basePaths.some((base) => base.split('/').includes(text)),
  );
  const before = [...earlier.values.values(), ...inBase];
  const taken = [...values].filter(([name, text]) => before.includes(text) || !isListed(name)).map(([, text]) => text);
  const isNew = (text: string): boolean => !before.some((old) => old.includes(text));
  if (taken.some(isNew) || taken.join('').length > before.join('').length) {
    const message = `${method} ${earlier.operation.template} is gone. The path now fits ${method} ${template}, which is another operation.`;
    return [finding('error', 'operation-removed', AT_PATH, node.place, message)];
  }
  const [now = [], then = []] = [values, earlier.values].map((all) => [...all.keys()].map(bareName));
  const moved = now.filter((name, index) => now.length === then.length && then.includes(name) && then[index] !== name);
  const message = `The placeholders of ${earlier.operation.template} have changed places in ${template}.`;
  return moved.length > 1 ? [finding('undecided', 'parameter-moved', AT_PATH, node.place, message)] : [];
}

/** `wasThere`: the earlier document had an operation for it. */
export function missingOperation(
  document: OpenApiDocument,
  { request, response }: HttpInteraction,
  wasThere: boolean,
): Draft {
  const { path } = request;
  const method = request.method.toUpperCase();
  const segments = segmentsOf(path);
  const paths = document.root.place.at('paths');
  const others = document.operations.filter(({ basePaths, template }) =>
    basePaths.some((base) => new Route(base, template).match(segments)),
  );
  const hint =
    others.length > 0
      ? ` That path has ${listed(others.map((other) => other.method))}.`
      : hintFor(document, method, segments, wasThere);
  const place = others[0] === undefined ? paths : paths.at(others[0].template);
  const message = `The document has no operation for ${method} ${path}.${hint}`;
  const mayBeMeant = response.status === 404 || response.status === 405;
  const doubt = mayBeMeant ? ` The pact expects ${response.status}, so this may be meant.` : '';
  return finding(mayBeMeant ? 'undecided' : 'error', 'operation-removed', AT_PATH, place, message + doubt);
}

function hintFor({ operations }: OpenApiDocument, method: string, segments: string[], wasThere: boolean): string {
  const candidates = operations.filter((operation) => operation.method === method);
  const fits = ({ template }: Operation): boolean => {
    const start = segments.length - template.split('/').length + 1;
    return (
      start > 0 &&
      /^\/[^{]/.test(template) &&
      new Route('', template).match(['', ...segments.slice(start)]) !== undefined
    );
  };
  const moved = candidates.find(fits);
  if (moved !== undefined) {
    const base = segments.slice(0, 1 - moved.template.split('/').length).join('/') || '/';
    const bases = listed(moved.basePaths.map((path) => path || '/'));
    const advice = ` If the consumer rightly calls it under ${base}, say so with --base-path ${base}`;
    return ` It has ${moved.template} under ${bases}.${wasThere ? '' : advice}`;
  }
  const renamed = candidates.find(({ basePaths, template }) =>
    basePaths.some((base) => isRenamed(segments, base + template)),
  );
  return renamed === undefined ? '' : ` Was it renamed to ${method} ${renamed.template}?`;
}

function isRenamed(segments: string[], template: string): boolean {
  const others = segmentsOf(template);
  return (
    others.length === segments.length &&
    others.every((other, index) => other.includes('{') || isMuchLike(other, segments[index] ?? ''))
  );
}
