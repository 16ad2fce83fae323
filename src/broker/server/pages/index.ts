import { applicationPage } from '../../registry/pages/application';
import { applicationsPage } from '../../registry/pages/list';
import { overviewPages } from '../../gate/pages/overview';
import { versionPage } from '../../registry/pages/version';
import { gatePages } from '../../gate/pages/can-i-deploy';
import { pairMatrixPage } from '../../gate/pages/pair-matrix';
import { changesPage } from '../../pacts/pages/changes';
import { pactPages } from '../../pacts/pages/pact';
import type { Page } from './page';
import { documentCheckPage } from '../../documents/pages/document-check';
import { verificationPage } from '../../pacts/pages/verification';
import { usagePage } from '../../pacts/pages/usage/usage';

export const PAGES: Page[] = [
  ...overviewPages,
  applicationsPage,
  applicationPage,
  versionPage,
  ...gatePages,
  pairMatrixPage,
  ...pactPages,
  changesPage,
  verificationPage,
  documentCheckPage,
  usagePage,
];
