/** Some frameworks do more than their documents say. Each leaves marks by which its documents are known. */
import { isObject, type Json } from '../../support/json';
import type { OpenApiDocument, Operation } from './document';
import { valueAt } from './values';

/** FastAPI leaves a field with a default out of `required`, and does not always write the default. */
export function isFastApi(document: OpenApiDocument | undefined): boolean {
  return (
    valueAt(document?.root.value, ['info', 'title']) === 'FastAPI' ||
    valueAt(document?.root.value, ['components', 'schemas', 'HTTPValidationError']) !== undefined
  );
}

/** ASP.NET takes paths and the names of parameters in any case. */
export function isAspNet({ root, operations }: OpenApiDocument): boolean {
  const title = valueAt(root.value, ['info', 'title']);
  return (
    (typeof title === 'string' && / \| v\d/.test(title)) ||
    valueAt(root.value, ['components', 'schemas', 'HttpValidationProblemDetails']) !== undefined ||
    operations.some(({ node }) => valueAt(node.value, ['responses', '200', 'content', 'text/json']) !== undefined)
  );
}

/** ASP.NET writes each number as "a number, or text with this pattern", since it reads both. It sends numbers. */
export function isAspNetNumber(pattern: string): boolean {
  return pattern.startsWith('^-?(?:0|[1-9]\\d*)');
}

const marksOfFastify = new WeakMap<OpenApiDocument, boolean>();

function isFastify(document: OpenApiDocument): boolean {
  const isDefault = (response: Json): boolean => valueAt(response, ['description']) === 'Default Response';
  const hasMark = ({ node }: Operation): boolean => {
    const responses = valueAt(node.value, ['responses']);
    return isObject(responses) && Object.values(responses).some(isDefault);
  };
  const isMarked = marksOfFastify.get(document) ?? document.operations.some(hasMark);
  marksOfFastify.set(document, isMarked);
  return isMarked;
}

/** FastAPI and Fastify fill in a field's default before they answer. */
export function sendsDefaults(document: OpenApiDocument | undefined): boolean {
  return document !== undefined && (isFastApi(document) || isFastify(document));
}

/** NestJS and Fastify say nothing of a body unless its author describes it, so there an empty place means "not known". */
export function describesOnRequest(document: OpenApiDocument): boolean {
  const isNest = ({ node }: Operation): boolean => {
    const id = valueAt(node.value, ['operationId']);
    return typeof id === 'string' && /\wController_\w/.test(id);
  };
  return isFastify(document) || document.operations.some(isNest);
}
