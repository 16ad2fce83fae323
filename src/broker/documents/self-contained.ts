import { OpenApiDocument } from '../../analysis/openapi/document';
import { loadSources, type LoadOptions } from '../../analysis/openapi/load';
import { canonicalJson, parseJson } from '../../support/json';

/** A document in one file goes as it is written, so that findings name its real lines. */
export async function readSelfContained(location: string, options: LoadOptions): Promise<string> {
  const sources = await loadSources(location, options);
  const { name, value } = sources.root;
  const whole = new OpenApiDocument(sources, options.basePath).selfContainedText();
  return canonicalJson(parseJson(whole, name)) === canonicalJson(value) ? sources.text : whole;
}
