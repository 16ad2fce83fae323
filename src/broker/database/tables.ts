import type { Generated } from 'kysely';
import type { SchemaCoverage } from '../../core/pact/schema-coverage';

/** SQLite has no booleans. */
export type Flag = 0 | 1;

export interface Row {
  /** Rises with each row and is never reused, so it is also the order of creation. */
  id: Generated<number>;
  /** ISO 8601 in UTC, which sorts as text. */
  created_at: string;
}

type ProviderOfVersion = Row & { consumer_id: number; version_id: number; provider: string };

export interface Tables extends WebhookTables {
  handfast_migrations: { number: number; applied_at: string };
  applications: Row & {
    name: string;
    resemblance_key: string;
    main_branch: string | null;
    display_name: string | null;
    repository_url: string | null;
    updated_at: string | null;
    /** It has been in some environment. The records of that may have been cleaned. */
    was_placed: Generated<Flag>;
    /** When the newest version that was imported had been created. */
    imported_through: string | null;
  };
  labels: Row & { application_id: number; name: string };
  versions: Row & {
    application_id: number;
    number: string;
    build_url: string | null;
    /** Its missing pacts only cause a warning: it was imported, or stored before the gate looked for them. */
    is_excused: Generated<Flag>;
  };
  /** Versions that `clean` removed with their pacts. */
  cleaned_versions: Row & { application_id: number; number: string };
  branches: Row & { application_id: number; name: string; head_version_id: number };
  branch_versions: Row & { branch_id: number; version_id: number };
  tags: Row & { application_id: number; name: string; version_id: number };
  /** Each pair that has ever had a pact, so that finding a provider's consumers reads no history. */
  integrations: Row & { provider_id: number; consumer_id: number };
  /** What results belong to. Pacts that differ only in layout or metadata have one content. */
  contents: Row & {
    consumer_id: number;
    provider_id: number;
    hash: string;
    schemas: Generated<SchemaCoverage['schemas']>;
    unchecked_parts: Generated<number>;
  };
  /** Pact texts exactly as they were sent, each stored once. */
  documents: Row & { digest: string; text: string };
  publications: Row & {
    consumer_id: number;
    version_id: number;
    provider_id: number;
    content_id: number;
    document_id: number;
    /** Its recording is known to be whole. */
    is_whole: Generated<Flag>;
    /** What the broker that it was imported from calls its content. */
    import_key: string | null;
  };
  /** Pacts that a version's recording made, and that have not been published. Their provider may be unknown here. */
  unpublished_pacts: ProviderOfVersion;
  dropped_providers: ProviderOfVersion;
  /** Every result ever received: whether a pact is pending depends on whether it has ever passed. */
  results: Row & {
    content_id: number;
    provider_version_id: number;
    success: Flag;
    /** Whether the pact was verified as work in progress, rather than picked by a selector. */
    wip: Generated<Flag>;
    /** From another verifier than Handfast. */
    by_other: Generated<Flag>;
    build_url: string | null;
    /** JSON. */
    interactions: string;
    /** JSON: `verifiedBy` and `testResults` as a client sent them to the server. */
    details: string | null;
    /** Its number on the broker that it was imported from. */
    import_key: string | null;
  };
  /** The result that counts, which is the last one unless that is a weaker pass. */
  latest_results: { content_id: number; provider_version_id: number; result_id: number };
  /** OpenAPI texts exactly as they were sent, each stored once. */
  openapi_documents: Row & { digest: string; text: string };
  provider_contracts: Row & {
    provider_id: number;
    version_id: number;
    openapi_id: number;
    own_tests_passed: Flag | null;
    /** JSON: what the provider said of its own tests. */
    own_tests: string | null;
  };
  /** What a checker made of a pact's content and a document. It can always be worked out again. */
  document_checks: Row & {
    content_id: number;
    openapi_id: number;
    /** A digest of the earlier documents that it was compared with. Empty for none. */
    earlier: string;
    checker: string;
    expires_at: string | null;
    /** JSON: the little that the gate reads. */
    summary: string;
    /** JSON. */
    findings: string;
  };
  environments: Row & { uuid: string; name: string; display_name: string; production: Flag; contacts: string };
  /** Deployments and releases. Those that have not ended are live. */
  placements: Row & {
    uuid: string;
    kind: RecordKind;
    environment_id: number;
    application_id: number;
    version_id: number;
    /** What a later record replaces or ends: a deployment's instance (empty for none), or a release's version. */
    slot: string;
    ended_at: string | null;
    /** Set if it was imported, and so ends when it does on that broker. */
    import_key: string | null;
  };
  /** Brokers that were copied. Until the first copy of one is whole, the gate does not answer. */
  imports: Row & { source: string; finished_at: string | null };
  /** A revoked token stays, so that revoking the last one does not open the server. */
  tokens: Row & {
    public_id: string;
    digest: string;
    scope: Scope;
    application: string | null;
    description: string | null;
    revoked_at: string | null;
  };
  /** Browsers that have signed in. `digest` is of the cookie, and `holder` stands for the token or the user. */
  sign_ins: Row & { digest: string; holder: string };
}

export type RecordKind = 'deployment' | 'release';

export type Scope = 'read' | 'write';

export type DeliveryState = 'pending' | 'delivered' | 'failed';

interface WebhookTables {
  /** Applications are named, not referred to, because a webhook may be set up before the first pact. */
  webhooks: Row & {
    uuid: string;
    updated_at: string;
    description: string | null;
    enabled: Flag;
    /** JSON. */
    events: string;
    consumer_name: string | null;
    consumer_label: string | null;
    provider_name: string | null;
    provider_label: string | null;
    /** JSON, with its secrets. Encrypted, if a key is set. */
    request: string;
  };
  deliveries: Row & {
    uuid: string;
    webhook_id: number;
    /** JSON: the details of the event. They are copied, since the versions may be pruned before it is sent. */
    occasion: string;
    state: DeliveryState;
    /** How many have begun. It also tells a sender whether another has taken over since. */
    attempts: number;
    /** How the last attempt ended, in words. */
    outcome: string | null;
    /** While pending: when it may next be taken. During an attempt, that is the end of the sender's lease. */
    due_at: string | null;
    finished_at: string | null;
  };
}
