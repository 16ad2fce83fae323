import type { Route } from '../../route';

export const gateRoutes: Route[] = [];
