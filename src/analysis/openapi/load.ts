import { pathToFileURL } from 'node:url';
import { codedError } from '../../support/errors';
import { readTextFile } from '../../support/files/read-files';
import { isUrl } from '../../support/http-syntax';
import { OpenApiDocument } from './document';
import { Sources } from './sources';

export interface LoadOptions {
  allowRemoteRefs?: boolean;
  /** Stands in for the paths of all the document's servers. */
  basePath?: string;
}

export async function loadOpenApi(file: string, options: LoadOptions = {}): Promise<OpenApiDocument> {
  if (isUrl(file)) {
    throw codedError('unreadable-file', 'The OpenAPI document must be a local file. Download it first.');
  }
  const sources = new Sources(readTextFile(file), file, pathToFileURL(file));
  if (options.allowRemoteRefs) await (await import('./remote')).fetchRemoteFiles(sources);
  return new OpenApiDocument(sources, options.basePath);
}

/** JSON or YAML. It reads no file and fetches nothing. */
export function parseOpenApi(text: string, source: string): OpenApiDocument {
  return new OpenApiDocument(new Sources(text.replace(/^\uFEFF/, ''), source));
}
