import type { EngineMismatch } from '../mismatches';

/** A request or response between processes. The body is base64. */
export interface WireMessage {
  headers: [string, string][];
  body: string;
}

export interface Replay {
  /** V4 JSON texts. */
  request: string;
  response: string;
  /** What the engine gets when it sends the request. */
  answer: WireMessage & { status: number };
}

export interface Replayed {
  /** What the engine sent. */
  request?: WireMessage & { url: string };
  /** Set if the engine says that the answer matches. */
  passed?: true;
  mismatches: EngineMismatch[];
  error?: string;
}

export interface JudgeRequest {
  replays: Replay[];
  /** Whether to report the requests that the engine sent. */
  capture: boolean;
}

export type JudgeReply =
  { type: 'ready' } | { type: 'done'; results: Replayed[] } | { type: 'stopped'; reason: string; isLate?: true };
