import { codedError } from '../../support/errors';
import { suggestion } from '../../support/nearest-name';
import type { OpenApiDocument, Operation } from '../openapi/document';
import {
  documentedName,
  isMessageName,
  keyOf,
  mayBeOneOperation,
  messageName,
  OperationNames,
} from './operation-names';
import type { Reliance } from './reliance';

/** Sorts the interactions by what they have to do with one operation. */
export class Scope {
  private readonly documented: Set<string>;

  constructor(
    private readonly reliances: readonly Reliance[],
    private readonly document?: OpenApiDocument,
  ) {
    this.documented = new Set(document?.operations.map(documentedName));
  }

  /** The name of the operation that the user means, who may give an example of its path, or other placeholders. */
  resolve(text: string): string {
    const known = [...new Set([...this.documented, ...this.reliances.flatMap(({ operation }) => operation ?? [])])];
    const [, method, path] = /^\s*([a-z]+)\s+(\/[^?\s]*)(\?\S*)?\s*$/i.exec(text) ?? [];
    const candidates = [text, messageName(text)];
    if (method !== undefined && path !== undefined) {
      const template = path.replace(/\/:(\w+)/g, '/{$1}');
      const shown = this.reliances.find(({ example }) => example === documentedName({ method, template }));
      candidates.push(documentedName({ method, template }), shown?.operation ?? '');
      candidates.push(new OperationNames([], this.document).of({ method, path: template }));
    }
    for (const candidate of candidates) {
      const name = known.includes(candidate) ? candidate : known.find((other) => isSameRoute(other, candidate));
      if (name !== undefined) return name;
    }
    const where = this.document === undefined ? 'No contract has' : 'Neither the document nor a contract has';
    throw codedError('unknown-operation', `${where} the operation "${text}".${suggestion(text, known)}`);
  }

  within(operation: string | undefined): Reliance[] {
    return this.reliances.filter((reliance) => operation === undefined || reliance.operation === operation);
  }

  /** Those under another name, or none, that may be for this operation all the same. */
  beside(operation: string | undefined): Reliance[] {
    if (operation === undefined) return [];
    return this.reliances.filter(({ operation: other }) => other !== operation && this.mayBe(operation, other));
  }

  inDocument(operation: string | undefined): Operation[] {
    return (this.document?.operations ?? []).filter(
      (found) => (operation ?? documentedName(found)) === documentedName(found),
    );
  }

  private mayBe(operation: string, other: string | undefined): boolean {
    if (other === undefined) return true;
    // Each consumer describes a message in its own words.
    if (isMessageName(operation) || isMessageName(other)) return isMessageName(operation) && isMessageName(other);
    if (this.documented.has(operation) && this.documented.has(other)) return false;
    return mayBeOneOperation(operation, other);
  }
}

function isSameRoute(first: string, second: string): boolean {
  return !isMessageName(first) && keyOf(first) === keyOf(second);
}
