import type { Route } from '../../server/route';
import { forVerificationRoutes } from './for-verification';
import { homeRoute } from '../../server/home';
import { listingRoutes } from './listings';
import { publishRoutes } from './publish';
import { resultRoutes } from './results';
import { singlePactRoutes } from './single-pact';

export const pactRoutes: Route[] = [
  homeRoute,
  ...publishRoutes,
  ...forVerificationRoutes,
  ...resultRoutes,
  ...singlePactRoutes,
  ...listingRoutes,
];
