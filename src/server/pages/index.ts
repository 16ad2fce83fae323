import type { Page } from './page';
import { viewPages } from './views';

export const PAGES: Page[] = [...viewPages];
