import type { Route } from './route';
import { diagnosticRoutes } from './diagnostics';
import { documentRoutes } from '../documents/routes';
import { gateRoutes } from '../gate/routes';
import { pactRoutes } from '../pacts/routes';
import { registryRoutes } from '../registry/routes';
import { viewRoutes } from '../pacts/routes/views';
import { webhookRoutes } from '../webhooks/routes';

export const ROUTES: Route[] = [
  ...diagnosticRoutes,
  ...gateRoutes,
  ...pactRoutes,
  ...documentRoutes,
  ...registryRoutes,
  ...viewRoutes,
  ...webhookRoutes,
];
