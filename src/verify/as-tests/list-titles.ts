/** A program: reads where the pacts are from standard input, and prints the names of their tests. */
import { text } from 'node:stream/consumers';
import { loadPacts, type PactSources } from '../load-pacts';
import type { Filter } from '../options';
import { plan } from '../plan';
import { toReportedError } from '../report/interaction-result';
import { titlesOf, type TitleList } from './test-titles';

interface Input {
  sources: PactSources;
  filter?: Filter;
  /** The filter's description, if that is a RegExp, which JSON cannot hold. */
  pattern?: { source: string; flags: string };
}

async function list(): Promise<TitleList> {
  const { sources, filter, pattern } = JSON.parse(await text(process.stdin)) as Input;
  const loaded = await loadPacts(sources);
  await loaded.close();
  const description = pattern ? new RegExp(pattern.source, pattern.flags) : filter?.description;
  return { titles: [...titlesOf(plan(loaded.pacts, { ...filter, description })).keys()] };
}

void list()
  .catch(toReportedError)
  .then((answer) => process.stdout.write(JSON.stringify(answer)));
