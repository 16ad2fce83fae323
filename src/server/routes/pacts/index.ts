import type { Route } from '../../route';

export const pactRoutes: Route[] = [];
