import { pointingAtCaller } from '../../record/call-site';
import type { MockTransport } from '../../record/mock/transport';
import { BaseUrl } from '../../stub/base-url';
import { Interception } from './interception';

/** For `contract({ mock })`: each `run()` intercepts this URL, for a client that cannot be given another. */
export function throughNock(baseUrl: string): MockTransport {
  const base = pointingAtCaller(throughNock, () => new BaseUrl(baseUrl));
  return {
    open(respond) {
      const interception = new Interception({
        base,
        holder: 'a contract test that is still running',
        isAroundTest: true,
        respond: (request) => respond(request, base.href),
      });
      return {
        url: base.href,
        port: base.port,
        close: async (hasSeenEnough) => ({
          unfinished: await interception.close(hasSeenEnough),
          escapes: interception.takeEscapes(),
        }),
      };
    },
  };
}
