import type { Route } from '../../route';

export const registryRoutes: Route[] = [];
