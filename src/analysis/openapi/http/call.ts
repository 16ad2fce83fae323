import type { HttpInteraction } from '../../../core/pact/model';
import type { Layer } from '../../../core/schema/layer';
import type { Match, OpenApiDocument } from '../document';

/** An interaction with the operation that it calls. */
export interface Call extends Match {
  document: OpenApiDocument;
  interaction: HttpInteraction;
  layer: Omit<Layer, 'version'>;
  /** The same interaction in the earlier document, if there is one and it has an operation for it. */
  earlier?: Call;
  /** All the statuses that the pact expects of this operation. */
  statuses: number[];
}
