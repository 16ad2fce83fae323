import { OpenApiDocument } from '../../analysis/openapi/document';
import { loadSources, type LoadOptions } from '../../analysis/openapi/load';
import { stringifyJson } from '../../support/json';

/** A document in one file goes as it is written, so that findings name its real lines. */
export async function readSelfContained(location: string, options: LoadOptions): Promise<string> {
  const sources = await loadSources(location, options);
  const whole = new OpenApiDocument(sources, options.basePath).selfContainedText();
  const standsAlone = [' ', ''].some((indent) => stringifyJson(sources.root.value, { indent }) === whole);
  return standsAlone ? sources.text : whole;
}
