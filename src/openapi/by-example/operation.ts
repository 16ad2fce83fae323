import { closest } from 'fastest-levenshtein';
import type { HttpInteraction } from '../../pact/model';
import type { OpenApiDocument, Operation } from '../document';
import { Route, segmentsOf } from '../routes';
import { issue, listed, type Issue } from './issue';

export function deprecationIssues({ deprecated, method, template, node }: Operation): Issue[] {
  const message = `${method} ${template} is deprecated.`;
  return deprecated
    ? [issue('warning', 'deprecated-operation', 'request.path', node.place.at('deprecated'), message)]
    : [];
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
  const paths = candidates.map(({ basePaths, template }) => (basePaths[0] ?? '') + template);
  return paths.length === 0 ? '' : ` The nearest is ${method} ${closest(segments.join('/'), paths)}.`;
}
