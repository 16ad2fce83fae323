import { applicationPage } from './applications/application';
import { applicationsPage } from './applications/list';
import { overviewPages } from './applications/overview';
import { versionPage } from './applications/version';
import { gatePages } from './gate/can-i-deploy';
import { pairMatrixPage } from './gate/pair-matrix';
import { changesPage } from './pacts/changes';
import { pactPages } from './pacts/pact';
import type { Page } from './page';
import { documentCheckPage } from './results/document-check';
import { verificationPage } from './results/verification';
import { usagePage } from './usage/usage';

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
