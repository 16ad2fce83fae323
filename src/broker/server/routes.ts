import { documentRoutes } from '../documents/routes';
import { gateRoutes } from '../gate/routes';
import { diagnosticRoutes } from '../maintenance/routes';
import { pactRoutes } from '../pacts/routes';
import { viewRoutes } from '../pacts/routes/views';
import { registryRoutes } from '../registry/routes';
import { webhookRoutes } from '../webhooks/routes';
import type { Route } from './route';

export const ROUTES: Route[] = [
  ...diagnosticRoutes,
  ...gateRoutes,
  ...pactRoutes,
  ...documentRoutes,
  ...registryRoutes,
  ...viewRoutes,
  ...webhookRoutes,
];
