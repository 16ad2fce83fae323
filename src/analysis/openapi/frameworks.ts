/** Some frameworks do more than their documents say. Each leaves marks by which its documents are known. */
import type { OpenApiDocument } from './document';
import { valueAt } from './values';

/** FastAPI leaves a field with a default out of `required`, and does not always write the default. */
export function isFastApi({ root }: OpenApiDocument): boolean {
  return (
    valueAt(root.value, ['info', 'title']) === 'FastAPI' ||
    valueAt(root.value, ['components', 'schemas', 'HTTPValidationError']) !== undefined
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
