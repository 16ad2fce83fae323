import { loadOpenApi, type LoadOptions } from '../../analysis/openapi/load';
import { readTextFile } from '../../support/files/read-files';
import { canonicalJson, parseJson } from '../../support/json';

/** A document in one file goes as it is written, so that findings name its real lines. */
export async function readSelfContained(file: string, options: LoadOptions): Promise<string> {
  const document = await loadOpenApi(file, options);
  const whole = document.selfContainedText();
  const standsAlone = canonicalJson(parseJson(whole, file)) === canonicalJson(document.root.value ?? null);
  return standsAlone ? readTextFile(file) : whole;
}
