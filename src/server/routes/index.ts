import type { Route } from '../route';
import { diagnosticRoutes } from './diagnostics';
import { documentRoutes } from './documents';
import { gateRoutes } from './gate';
import { pactRoutes } from './pacts';
import { registryRoutes } from './registry';
import { webhookRoutes } from './webhooks';

export const ROUTES: Route[] = [
  ...diagnosticRoutes,
  ...gateRoutes,
  ...pactRoutes,
  ...documentRoutes,
  ...registryRoutes,
  ...webhookRoutes,
];
