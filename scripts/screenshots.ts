// npx tsx scripts/screenshots.ts FOLDER [PAGE…]
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { DEFAULT_SETTINGS, type ServerSettings } from '../src/broker/server/settings';
import { startServer, type RunningServer } from '../src/broker/server/start';
import { quickFolder } from './quick-folder';
import { launchChromium } from './site/chromium';
import { seedSample } from './site/sample';
import { sampleReportAddress } from './site/sample-report';
import { tourOf } from './site/tour';

const LOOKS = {
  light: { colorScheme: 'light', viewport: { width: 1200, height: 600 } },
  dark: { colorScheme: 'dark', viewport: { width: 1200, height: 600 } },
  narrow: { colorScheme: 'light', viewport: { width: 390, height: 700 } },
} as const;

async function takeScreenshots([folder, ...chosen]: string[]): Promise<void> {
  if (folder === undefined) throw new Error('Name a folder for the screenshots.');
  const browser = await launchChromium();
  const scratch = quickFolder('handfast-screenshots-');
  const servers: RunningServer[] = [];
  const serve = async (file: string, settings?: Partial<ServerSettings>): Promise<string> => {
    const database = join(scratch, file);
    const server = await startServer({ ...DEFAULT_SETTINGS, port: 0, database, ...settings }, () => undefined);
    servers.push(server);
    return server.url;
  };
  try {
    await seedSample(join(scratch, 'sample.db'));
    const addresses = {
      ...(await tourOf(await serve('sample.db'))),
      report: sampleReportAddress(),
      empty: await serve('empty.db'),
      'sign-in': await serve('empty.db', { users: [{ username: 'ci', password: 'secret', scope: 'read' }] }),
    };
    for (const [look, options] of Object.entries(LOOKS)) {
      const page = await browser.newPage(options);
      for (const [name, address] of Object.entries(addresses)) {
        if (chosen.length > 0 && !chosen.includes(name)) continue;
        await page.goto(address);
        await page.screenshot({ path: join(folder, `${name}-${look}.png`), fullPage: true });
      }
    }
  } finally {
    await browser.close();
    await Promise.all(servers.map((server) => server.stop()));
    rmSync(scratch, { recursive: true });
  }
}

takeScreenshots(process.argv.slice(2)).catch((error: unknown) => {
  console.error(error);
  process.exitCode = 1;
});
