import type { Route } from '../route';
import { diagnosticRoutes } from './diagnostics';
import { gateRoutes } from './gate';
import { pactRoutes } from './pacts';
import { registryRoutes } from './registry';
import { webhookRoutes } from './webhooks';

export const ROUTES: Route[] = [...diagnosticRoutes, ...gateRoutes, ...pactRoutes, ...registryRoutes, ...webhookRoutes];
