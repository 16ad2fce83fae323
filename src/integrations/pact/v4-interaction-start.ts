import { LAYER_KEY } from '../../core/schema/layer';
import type { Described } from '../../record/plan';
import { misused } from '../../record/template/matchers';
import { isObject, type JsonObject } from '../../support/json';
import { refusePlugin, type PluginConfig, type WithPlugin } from './errors';
import { stateOf } from './translate';
import type { JsonMap } from './types';

/** What each kind of V4's interactions can say of itself. */
export class InteractionStart {
  protected readonly described: Described = { description: '', states: [] };

  given(state: string, parameters?: JsonMap): this {
    this.described.states.push(stateOf(state, parameters));
    return this;
  }

  /** Its failure does not fail the provider's build. The gate still says no. */
  pending(pending = true): this {
    this.described.pending = pending;
    return this;
  }

  comment(comment: string | { key: string; value: string }): this {
    if (typeof comment !== 'string') {
      if (comment.key === LAYER_KEY) throw misused(`The comment "${LAYER_KEY}" holds schemas. Choose another key.`);
      return this.note({ [comment.key]: comment.value });
    }
    return this.note({ text: [this.described.comments?.text ?? [], comment].flat() });
  }

  testName(name: string): this {
    return this.note({ testname: name });
  }

  reference(group: string, name: string, value: string): this {
    const { references } = this.described.comments ?? {};
    const groups = isObject(references) ? references : {};
    const others = groups[group];
    return this.note({ references: { ...groups, [group]: { ...(isObject(others) && others), [name]: value } } });
  }

  usingPlugin(config: PluginConfig): WithPlugin {
    return refusePlugin(config);
  }

  private note(comments: JsonObject): this {
    this.described.comments = { ...this.described.comments, ...comments };
    return this;
  }
}
