import type { Route } from '../../route';
import { singlePactRoutes } from './documents';
import { forVerificationRoutes } from './for-verification';
import { homeRoute } from './home';
import { listingRoutes } from './listings';
import { publishRoutes } from './publish';
import { resultRoutes } from './results';

export const pactRoutes: Route[] = [
  homeRoute,
  ...publishRoutes,
  ...forVerificationRoutes,
  ...resultRoutes,
  ...singlePactRoutes,
  ...listingRoutes,
];
