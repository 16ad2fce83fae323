export function mediaTypeOf(document: string): string {
  return document.trimStart().startsWith('{') ? 'application/json' : 'application/yaml';
}
