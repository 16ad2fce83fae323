import type { Route } from '../../server/route';
import { applicationRoutes } from './applications';
import { branchRoutes, tagRoutes } from './branches-and-tags';
import { deletionRoutes } from './deletion';
import { deploymentRoutes } from './deployments';
import { environmentRoutes } from './environments';
import { versionRoutes } from './versions';

export const registryRoutes: Route[] = [
  ...applicationRoutes,
  ...versionRoutes,
  ...tagRoutes,
  ...branchRoutes,
  ...environmentRoutes,
  ...deploymentRoutes,
  ...deletionRoutes,
];
