/** `handfast/msw` as a bundler finds it for a browser. */
import type { HttpHandler } from 'msw';
import type { PactStubOptions } from '../../stub/answers';
import { PactAnswers } from '../../stub/answers';
import { handlerFor } from './handler';

/** Handlers that answer from pacts. A request outside the contract gets a 500, and the console says how it differs. */
export function handlersFromPact(options: PactStubOptions): HttpHandler[] {
  const answers = new PactAnswers(options);
  return [
    handlerFor(answers.base, (request) => {
      const response = answers.answer(request);
      for (const lines of answers.misses.splice(0)) console.error(['Handfast:', ...lines].join('\n'));
      return response;
    }),
  ];
}
