import { aboutParams, type Call, type Reply, type Route } from '../../server/route';

/** A route beneath one application, which a token that is limited to another may not call. */
export function applicationRoute(
  method: Route['method'],
  path: string,
  answer: (call: Call, application: string) => Promise<Reply>,
): Route {
  return {
    method,
    path: `/pacticipants/:application${path}`,
    needs: method === 'GET' ? 'read' : 'write',
    about: aboutParams('application'),
    answer: (call) => answer(call, call.param('application')),
  };
}
