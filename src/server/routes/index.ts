import type { Route } from '../route';
import { gateRoutes } from './gate';
import { pactRoutes } from './pacts';
import { registryRoutes } from './registry';
import { webhookRoutes } from './webhooks';

export const ROUTES: Route[] = [...gateRoutes, ...pactRoutes, ...registryRoutes, ...webhookRoutes];
