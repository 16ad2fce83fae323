import type { ActualRequest, ActualResponse } from '../pact/model';

/** Carries a client's requests to whatever answers them. A loopback server, unless the contract names another. */
export interface MockTransport {
  open(respond: Responder): Promise<OpenTransport>;
}

export type Responder = (request: ActualRequest, baseUrl: string) => Promise<ActualResponse>;

export interface OpenTransport {
  url: string;
  port: number;
}
