// Playwright's runner is installed only by `npm run test:stack`. Its pages are those of playwright-core.
declare module '@playwright/test' {
  export function test(title: string, body: (fixtures: { page: import('playwright-core').Page }) => unknown): void;
}
