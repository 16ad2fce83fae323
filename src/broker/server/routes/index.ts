import type { Route } from '../route';
import { diagnosticRoutes } from './diagnostics';
import { documentRoutes } from './documents';
import { gateRoutes } from './gate';
import { pactRoutes } from './pacts';
import { registryRoutes } from './registry';
import { viewRoutes } from './views';
import { webhookRoutes } from './webhooks';

export const ROUTES: Route[] = [
  ...diagnosticRoutes,
  ...gateRoutes,
  ...pactRoutes,
  ...documentRoutes,
  ...registryRoutes,
  ...viewRoutes,
  ...webhookRoutes,
];
