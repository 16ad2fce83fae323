const SIGNALS = ['SIGINT', 'SIGTERM'] as const;
const LAST_OUTPUT_MS = 1000;

/** Runs a service until the process is told to end. A second signal ends it at once. */
export async function stopOnSignal(start: () => Promise<{ stop(): Promise<void> }>): Promise<void> {
  // Listen before starting: a caller may send the signal as soon as the service prints its URL.
  const signalled = new Promise<void>((resolve) => {
    const onSignal = (): void => {
      for (const signal of SIGNALS) process.off(signal, onSignal);
      resolve();
    };
    for (const signal of SIGNALS) process.on(signal, onSignal);
  });
  const service = await start();
  await signalled;
  await service.stop();
  // Output that nobody reads would keep the process alive.
  setTimeout(() => process.exit(), LAST_OUTPUT_MS).unref();
}
