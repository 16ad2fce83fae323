import type { Page } from '../page';

export const viewPages: Page[] = [];
