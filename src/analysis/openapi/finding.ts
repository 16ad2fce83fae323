export interface Finding {
  /**
   * `error`: the consumer breaks. `unchecked`: the interaction could not be compared, which is never a pass.
   * `undecided`: one expectation that the document does not settle.
   */
  severity: 'error' | 'warning' | 'undecided' | 'unchecked';
  code: string;
  message: string;
  consumer: string;
  interaction: string;
  /** Its position in the pact, from 0, since descriptions may repeat. */
  interactionIndex?: number;
  /** Inside the interaction, such as `response.body.items[0].price`. */
  pactPlace: string;
  /** Such as `openapi.yaml:12 #/components/schemas/Product`. */
  documentPlace: string;
  /** Whether the earlier document did not give it. Absent if there was no earlier document. */
  isNew?: boolean;
}
