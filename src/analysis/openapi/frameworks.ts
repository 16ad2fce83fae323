/** Some frameworks do more than their documents say. Each leaves marks by which its documents are known. */
import { isObject, type Json } from '../../support/json';
import type { OpenApiDocument } from './document';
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

/** NestJS and Fastify say nothing of a body unless its author describes it, so there an empty place means "not known". */
export function describesOnRequest({ operations }: OpenApiDocument): boolean {
  return operations.some(({ node }) => {
    const [id, responses] = [valueAt(node.value, ['operationId']), valueAt(node.value, ['responses'])];
    const isDefault = (response: Json): boolean => valueAt(response, ['description']) === 'Default Response';
    return (
      (typeof id === 'string' && /\wController_\w/.test(id)) ||
      (isObject(responses) && Object.values(responses).some(isDefault))
    );
  });
}
