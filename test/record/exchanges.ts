import type { RequestListener } from 'node:http';
import { verify } from 'handfast';
import { record, stockRejections } from '../support/recording';

/** The response that a contract expects, and how the provider answers. */
export type Exchange = [response: object, answer: RequestListener];

/** One pact holds all the exchanges, because starting a verifier costs far more than an interaction does. */
export async function recordExchanges(exchanges: Exchange[], options = {}) {
  const { file } = await record(async (api) => {
    for (const [index, [response]] of exchanges.entries()) {
      await api
        .interaction(String(index))
        .request({ method: 'GET', path: `/${index}` })
        .response({ status: 200, ...response })
        .run(({ url }) => fetch(`${url}/${index}`));
    }
  }, options);
  const provider: RequestListener = (request, response) =>
    exchanges[Number(request.url.slice(1))][1](request, response);
  const names = exchanges.map((_, index) => String(index));

  return {
    /** Handfast's result for each exchange, in their order. */
    async results() {
      const report = await verify({ app: provider, pacts: [file] }).catch((error) => error.report);
      return names.map((name) => report.interactions.find(({ description }) => description === name));
    },
    /** The official verifier's verdict on each exchange, in their order. */
    async stockVerdicts() {
      const rejected = await stockRejections(file, provider);
      return names.map((name) => (rejected.includes(name) ? 'failed' : 'passed'));
    },
  };
}
