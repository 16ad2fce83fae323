import type { ActualRequest, ActualResponse } from '../../core/pact/model';

/** Carries a client's requests to the mock. It is a loopback server, unless the contract names another. */
export interface MockTransport {
  open(respond: Responder): OpenTransport | Promise<OpenTransport>;
}

export type Responder = (request: ActualRequest, baseUrl: string) => Promise<ActualResponse>;

export interface OpenTransport {
  url: string;
  port: number;
  /** Hands over all that was sent, awaited by the test or not. While more keeps coming, it asks `hasSeenEnough`. */
  close(hasSeenEnough: () => boolean): Promise<Unjudged>;
}

/** What the client sent and the responder never saw. Any of it fails the test. */
export interface Unjudged {
  /** Such as `POST /upload`, for each request whose body did not arrive. */
  unfinished: string[];
  /** An explanation for each way in which requests got past the transport. */
  escapes: string[];
}
