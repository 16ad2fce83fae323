export interface User {
  consumer: string;
  /** None for a pact from a file. */
  versions: string[];
  environments: string[];
}

export type Part =
  | 'query'
  | 'request header'
  | 'request'
  | 'request metadata'
  | 'status'
  | 'response header'
  | 'response'
  | 'message'
  | 'metadata';

export interface Field {
  part: Part;
  /** Such as `$.items[*].price`. For a header, a query parameter or a status, its name. */
  path: string;
}

export interface UsedField extends Field {
  /** Each consumer that uses it has a schema that allows it to be absent. */
  optional: boolean;
  /** Of the responses in which it is used. */
  statuses: number[];
  /** What lies below it and is not listed. */
  remark?: string;
  users: User[];
}

export interface UsedOperation {
  /** Such as `GET /products/{id}` or `message "an order was paid"`. */
  name: string;
  users: User[];
  fields: UsedField[];
}

/** Something in a contract that may rely on more than can be seen. */
export interface Doubt {
  consumer: string;
  interaction: string;
  reason: string;
  /** What would settle it. */
  advice?: string;
}

/** What an OpenAPI document has and no contract uses. An unused field stands for all that is below it. */
export interface Unused {
  operations: string[];
  /** `shared`: its schema also serves a place where a contract does use the field. */
  fields: (Field & { operation: string; shared: boolean })[];
}

export interface Usage {
  /** The only one that was asked about. */
  operation?: string;
  operations: UsedOperation[];
  /** Interactions that could not be read in full. */
  unread: Doubt[];
  unused?: Unused;
  advice: string[];
  notes: string[];
}

export interface FieldUse extends User, Field {
  operation: string;
  interaction: string;
}

export interface FieldAnswer {
  field: string;
  operation?: string;
  verdict: 'free' | 'used' | 'undecided';
  uses: FieldUse[];
  doubts: Doubt[];
  /** What to do next. */
  advice: string[];
  notes: string[];
}

export type UsageReport = (Usage | FieldAnswer) & {
  provider: string;
  consumers: string[];
  /** Those whose pacts were read, or are missing. */
  consumerVersions: { consumer: string; version: string; environments: string[] }[];
};
