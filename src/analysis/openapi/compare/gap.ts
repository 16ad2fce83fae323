/** A gap is a finding in which one side may send, or might, what the other does not accept. */
import type { Json } from '../../../support/json';
import type { Segment } from '../../../support/json-path';
import { finding, isError, type Draft } from '../finding';
import type { Budget } from '../limits';
import type { Arm } from '../schema/arm';
import { Schema, type Direction } from '../schema/schema';

export interface Search {
  readonly direction: Direction;
  readonly isText: boolean;
  readonly budget: Budget;
  gaps(sent: Schema[], accepted: Schema[]): Draft[];
}

/** The whole schemas of both sides at one place. */
export interface Sides {
  sent: Schema[];
  accepted: Schema[];
  search: Search;
}

/** One arm of each side. */
export interface Pair extends Sides {
  sentArm: Arm;
  acceptedArm: Arm;
}

const PARTIES = {
  response: { sender: 'the document', receiver: 'the consumer', offer: 'The document allows' },
  request: { sender: 'the consumer', receiver: 'the document', offer: 'The consumer may send' },
};

export function isFromExample({ sent, accepted }: Pick<Sides, 'sent' | 'accepted'>): boolean {
  return [...sent, ...accepted].some(({ origin }) => origin.isFromExample);
}

/** The sender may send `what`, and the receiver does not take it. */
export function excess(
  sides: Sides,
  code: string,
  what: string,
  need?: string,
  counterExample?: Draft['counterExample'],
): Draft {
  const { offer, receiver } = PARTIES[sides.search.direction];
  const fromExample = isFromExample(sides);
  const ending =
    fromExample && sides.search.direction === 'response'
      ? 'and the pact does not show that the consumer takes that'
      : need === undefined
        ? `which ${receiver} rejects`
        : `but ${receiver} needs ${need}`;
  return {
    ...finding('error', code, [], undefined, `${offer} ${what}, ${ending}.`),
    counterExample,
    isFromExample: fromExample,
  };
}

export function undecided(message: string): Draft {
  return finding('undecided', 'schema-undecided', [], undefined, message);
}

/** The receiver has a need of which the sender says nothing. */
export function unsettled(sides: Sides, need: string): Draft {
  const { sender, receiver } = PARTIES[sides.search.direction];
  const message = `T${receiver.slice(1)} needs ${need}, which ${sender} does not promise.`;
  return { ...undecided(message), isFromExample: isFromExample(sides) };
}

/** Notes what the document says of the value, so that a looser bound in a later one makes no new doubt. */
export function aboutValue(gap: Draft, { sent, accepted, search }: Sides): Draft {
  return { ...gap, documented: search.direction === 'response' ? sent : accepted };
}

/** An error that could not be shown. */
export function doubted(gap: Draft, reason: string): Draft {
  if (!isError(gap) || gap.isFromExample) return gap;
  const { at, place, documented, union, detail } = gap;
  return { ...undecided(`${gap.message} This is not certain: ${reason}.`), at, place, documented, union, detail };
}

/** A member's gaps as those of its container, which `around` builds around each counter-example. */
export function within(step: Segment, gaps: Draft[], around: (member: Json) => Json | undefined): Draft[] {
  return gaps.map((gap) => ({
    ...gap,
    at: [step, ...gap.at],
    counterExample() {
      const member = gap.counterExample?.();
      return member === undefined ? undefined : around(member);
    },
  }));
}
