import { pathToFileURL } from 'node:url';
import { codedError } from '../../support/errors';
import { readTextFile } from '../../support/files/read-files';
import { isUrl } from '../../support/http-syntax';
import { OpenApiDocument } from './document';
import { shownUrl, Sources } from './sources';

export interface LoadOptions {
  allowRemoteRefs?: boolean;
  /** Stands in for the paths of all the document's servers. */
  basePath?: string;
}

/** `location` is a file or an http(s) URL. */
export async function loadOpenApi(location: string, options: LoadOptions = {}): Promise<OpenApiDocument> {
  return new OpenApiDocument(await loadSources(location, options), options.basePath);
}

export async function loadSources(location: string, { allowRemoteRefs }: LoadOptions): Promise<Sources> {
  const sources = isUrl(location)
    ? await fetchSources(location)
    : new Sources(readTextFile(location), location, pathToFileURL(location));
  if (allowRemoteRefs) await (await import('./remote')).fetchRemoteFiles(sources);
  return sources;
}

async function fetchSources(address: string): Promise<Sources> {
  if (!URL.canParse(address)) throw codedError('unreadable-file', "The OpenAPI document's address is not a valid URL.");
  const url = new URL(address);
  url.hash = '';
  const read = await (await import('./remote')).download(url);
  return new Sources(read(), shownUrl(url), url);
}

/** JSON or YAML. It reads no file and fetches nothing. */
export function parseOpenApi(text: string, source: string, basePath?: string): OpenApiDocument {
  return new OpenApiDocument(new Sources(text.replace(/^\uFEFF/, ''), source), basePath);
}
