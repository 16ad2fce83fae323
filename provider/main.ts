import type { AddressInfo } from 'node:net';
import { createApp } from './app';
import { openDatabase } from './database';
import { seedDemoData } from './demo-data';

const { PORT, SHOP_DATABASE } = process.env;
const database = openDatabase(SHOP_DATABASE || ':memory:');

// This key opens only made-up data, and ends with the process.
if (!SHOP_DATABASE) console.log(`Demo API key: ${seedDemoData(database).apiKey}`);

const server = createApp({ database }).listen(Number(PORT || 3000), '127.0.0.1', (error) => {
  if (error) {
    console.error(`The shop cannot listen: ${error.message}. Set PORT to a free port.`);
    process.exit(1);
  }
  const { port } = server.address() as AddressInfo;
  console.log(`The shop is listening on http://127.0.0.1:${port}`);
});

for (const signal of ['SIGINT', 'SIGTERM']) {
  process.once(signal, () => server.close(() => database.close()));
}
