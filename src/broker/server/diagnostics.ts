import { hasTokens } from '../access/queries/tokens';
import type { Route } from './route';

export const HEARTBEAT = '/diagnostic/status/heartbeat';

export const diagnosticRoutes: Route[] = [
  {
    method: 'GET',
    path: '/diagnostic/status/dependencies',
    needs: 'read',
    about: 'nobody',
    async answer({ store }) {
      await store.read(hasTokens);
      return { body: { database: { ok: true } } };
    },
  },
];
