import type { HttpInteraction } from '../../../core/pact/model';
import type { Match, OpenApiDocument, Operation } from '../document';
import { NEVER_AN_ID, Route, segmentsOf } from '../routes';
import { valueAt } from '../values';
import { isMuchLike, issue, listed, type Issue } from './issue';

export function deprecationIssues({ deprecated, method, template, node }: Operation): Issue[] {
  const message = `${method} ${template} is deprecated.`;
  return deprecated
    ? [issue('warning', 'deprecated-operation', 'request.path', node.place.at('deprecated'), message)]
    : [];
}

/** Once `GET /users/me` is removed, its path still fits `GET /users/{id}`. */
export function placeholderIssues(document: OpenApiDocument, { operation, values }: Match, pactTemplate = ''): Issue[] {
  const { method, template, node } = operation;
  return [...values].flatMap(([name, word]) => {
    const concrete = template.replace(`{${name}}`, () => word);
    const isOwnPath = NEVER_AN_ID.includes(word) || valueAt(document.root.value, ['paths', concrete]) !== undefined;
    if (!isOwnPath || (pactTemplate !== '' && !pactTemplate.split('/').includes(word))) return [];
    const parameter = document.parameters(operation).find(({ value }) => valueAt(value, ['name']) === name);
    if (parameter && document.child(parameter, 'schema', 'enum').value !== undefined) return [];
    const message = `Only ${method} ${template} fits this path. If ${method} ${concrete} was an operation of its own, it is gone.`;
    return [issue('undecided', 'operation-by-placeholder', 'request.path', node.place, message)];
  });
}

export function missingOperation(document: OpenApiDocument, { request, response }: HttpInteraction): Issue {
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
      : hintFor(document, method, segments);
  const place = others[0] === undefined ? paths : paths.at(others[0].template);
  const message = `The document has no operation for ${method} ${path}.${hint}`;
  return response.status === 404 || response.status === 405
    ? issue(
        'undecided',
        'operation-removed',
        'request.path',
        place,
        `${message} The pact expects ${response.status}, so this may be meant.`,
      )
    : issue('error', 'operation-removed', 'request.path', place, message);
}

function hintFor({ operations }: OpenApiDocument, method: string, segments: string[]): string {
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
    return ` It has ${moved.template} under ${bases}. If the consumer rightly calls it under ${base}, say so with --base-path ${base}`;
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
