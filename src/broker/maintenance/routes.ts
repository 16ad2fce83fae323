import type { Route } from '../server/route';
import { checkDatabase, readMetrics } from './health';

export const HEARTBEAT = '/diagnostic/status/heartbeat';

export const diagnosticRoutes: Route[] = [
  {
    method: 'GET',
    path: '/metrics',
    needs: 'read',
    about: 'everybody',
    answer: async ({ store }) => ({ body: await readMetrics(store) }),
  },
  {
    method: 'GET',
    path: '/diagnostic/status/dependencies',
    needs: 'read',
    about: 'nobody',
    async answer({ store }) {
      await checkDatabase(store);
      return { body: { database: { ok: true } } };
    },
  },
];
