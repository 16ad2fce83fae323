import { documentCheckPage } from '../../documents/pages/document-check';
import { gatePages } from '../../gate/pages/can-i-deploy';
import { overviewPages } from '../../gate/pages/overview';
import { pairMatrixPage } from '../../gate/pages/pair-matrix';
import { changesPages } from '../../pacts/pages/changes';
import { pactPages } from '../../pacts/pages/pact';
import { usagePage } from '../../pacts/pages/usage/usage';
import { verificationPage } from '../../pacts/pages/verification';
import { applicationPage } from '../../registry/pages/application';
import { environmentsPage } from '../../registry/pages/environments';
import { applicationsPage } from '../../registry/pages/list';
import { versionPage } from '../../registry/pages/version';
import type { Page } from './page';

export const PAGES: Page[] = [
  ...overviewPages,
  environmentsPage,
  applicationsPage,
  applicationPage,
  versionPage,
  ...gatePages,
  pairMatrixPage,
  ...pactPages,
  ...changesPages,
  verificationPage,
  documentCheckPage,
  usagePage,
];
