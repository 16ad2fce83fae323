export interface Failure {
  code: string;
  message: string;
  /** Whether the cause may pass. Repeat a write only if it is idempotent: the first attempt may have arrived. */
  retriable: boolean;
  /** What is wrong with each field, by its path, such as `items.0.qty`. */
  fields?: Record<string, string>;
}

/** Every failed call rejects with this. It has no `cause`, because axios's errors carry the API key. */
export class ShopError extends Error implements Failure {
  override readonly name = 'ShopError';
  readonly code: string;
  readonly retriable: boolean;
  readonly fields?: Record<string, string>;

  constructor({ code, message, retriable, fields }: Failure) {
    super(message);
    this.code = code;
    this.retriable = retriable;
    this.fields = fields;
  }
}
