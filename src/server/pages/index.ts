import { applicationPage } from './application';
import { applicationsPage } from './applications';
import { gatePages } from './gate';
import { overviewPages } from './overview';
import type { Page } from './page';
import { pairMatrixPage } from './pair-matrix';
import { versionPage } from './version';
import { viewPages } from './views';

export const PAGES: Page[] = [
  ...overviewPages,
  applicationsPage,
  applicationPage,
  versionPage,
  ...gatePages,
  pairMatrixPage,
  ...viewPages,
];
