import { once } from 'node:events';
import { createServer, type RequestListener, type Server } from 'node:http';
import { connect, type AddressInfo } from 'node:net';
import { performance } from 'node:perf_hooks';
import { setTimeout as pause } from 'node:timers/promises';
import type { ActualResponse } from '../../core/pact/model';
import { codedError, messageOf } from '../../support/errors';
import { hostForSocket, isSuccess, portOf } from '../../support/http-syntax';
import type { OutgoingRequest, ProviderOptions, Settings } from '../options';
import { listenerOf } from './app';
import type { Sender } from './send';

const POLL_MS = 50;

/** The provider under verification, at a URL or started here. */
export class Provider {
  private constructor(
    private readonly base: URL,
    private readonly sender: Sender,
    private readonly settings: Settings,
    /** Why the app cannot be served as it was given. */
    private readonly misuses: string[],
    private readonly server?: Server,
  ) {}

  static async start(
    { app, providerBaseUrl = '' }: ProviderOptions,
    sender: Sender,
    settings: Settings,
  ): Promise<Provider> {
    const misuses: string[] = [];
    const server = app && (await listen(await listenerOf(app, (cause) => misuses.push(cause))));
    const url = server ? `http://127.0.0.1:${(server.address() as AddressInfo).port}` : providerBaseUrl;
    return new Provider(new URL(url), sender, settings, misuses, server);
  }

  /** As a `Host` header names it. */
  get host(): string {
    return this.base.host;
  }

  async send(request: OutgoingRequest): Promise<ActualResponse> {
    try {
      return await this.sendWithin(request, this.settings.requestTimeout);
    } catch (error) {
      throw codedError(
        'provider-unreachable',
        `The request to the provider at ${this.base.origin} failed: ${this.misuses[0] ?? messageOf(error)}.`,
      );
    }
  }

  async waitUntilReady(): Promise<void> {
    const { readyTimeout, signal } = this.settings;
    const deadline = performance.now() + readyTimeout;
    let cause = await this.whyNotReady(readyTimeout);
    while (cause !== undefined && !signal?.aborted) {
      const left = deadline - performance.now();
      if (left <= POLL_MS) {
        throw codedError(
          'provider-unreachable',
          `The provider at ${this.base.origin} was not ready within ${readyTimeout / 1000} s: ${cause}. ` +
            'Start it first, or wait longer with --ready-timeout (readyTimeout).',
        );
      }
      await pause(POLL_MS);
      cause = await this.whyNotReady(left);
    }
  }

  async stop(): Promise<void> {
    if (this.server === undefined) return;
    const closed = once(this.server.close(), 'close');
    this.server.closeAllConnections();
    await closed;
  }

  private sendWithin(request: OutgoingRequest, timeoutMs: number): Promise<ActualResponse> {
    const path = this.base.pathname.replace(/\/+$/, '') + request.path;
    return this.sender.send(this.base, { ...request, path }, timeoutMs, this.settings.signal);
  }

  private async whyNotReady(timeoutMs: number): Promise<string | undefined> {
    const { readyPath, headers = {} } = this.settings;
    try {
      if (readyPath === undefined) return void (await this.tryPort(timeoutMs));
      const { status } = await this.sendWithin(
        { method: 'GET', path: readyPath.replace(/^\/?/, '/'), headers },
        timeoutMs,
      );
      return isSuccess(status) ? undefined : `${readyPath} answers ${status}`;
    } catch (error) {
      return messageOf(error);
    }
  }

  private async tryPort(timeout: number): Promise<void> {
    const socket = connect({ host: hostForSocket(this.base.hostname), port: portOf(this.base), timeout });
    socket.on('timeout', () => socket.destroy(new Error('the connection timed out')));
    await once(socket, 'connect').finally(() => socket.destroy());
  }
}

async function listen(app: RequestListener): Promise<Server> {
  const server = createServer(app);
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return server;
}
