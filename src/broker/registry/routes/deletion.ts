import { aboutParams, type Route } from '../../server/route';
import { deleteTarget } from '../service/deletion';

const PAIR = 'provider/:provider/consumer/:consumer';

export const deletionRoutes: Route[] = [
  // Other applications' pacts go with it.
  deletionRoute('/pacticipants/:application', 'everybody'),
  deletionRoute('/pacticipants/:application/versions/:version', aboutParams('application')),
  deletionRoute(`/pacts/${PAIR}/version/:version`, aboutParams('consumer')),
  deletionRoute(`/integrations/${PAIR}`, aboutParams('consumer')),
];

function deletionRoute(path: string, about: Route['about']): Route {
  return {
    method: 'DELETE',
    path,
    needs: 'write',
    about,
    async answer(call) {
      const target = {
        application: call.optionalParam('consumer') ?? call.param('application'),
        version: call.optionalParam('version'),
        provider: call.optionalParam('provider'),
      };
      await call.store.write((session) => deleteTarget(session, target, { force: call.query.get('force') === 'true' }));
      return {};
    },
  };
}
