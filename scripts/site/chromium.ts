import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { chromium, type Browser } from 'playwright-core';

const QUIET = ['--disable-gpu', '--disable-quic', '--disable-background-networking', '--disable-component-update'];

export function launchChromium(): Promise<Browser> {
  const onPath = (process.env.PATH ?? '').split(delimiter).map((folder) => join(folder, 'chromium'));
  const named = process.env.CHROMIUM;
  const executablePath = (named ? [named] : onPath).find((file) => existsSync(file));
  if (executablePath === undefined) {
    const fault = named ? `CHROMIUM names ${named}, which does not exist.` : 'There is no chromium on PATH.';
    throw new Error(`${fault} Install it (apt-get install chromium), or set CHROMIUM to a Chromium or Chrome program.`);
  }
  return chromium.launch({ executablePath, args: QUIET });
}
