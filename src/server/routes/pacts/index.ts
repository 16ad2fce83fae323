import type { Route } from '../../route';
import { homeRoute } from './home';

export const pactRoutes: Route[] = [homeRoute];
