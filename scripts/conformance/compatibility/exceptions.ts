/** The scenarios that Handfast does not pass as they are written. In none does it pass what the suite would fail. */

export interface Exception {
  reason: string;
  /** For the scenarios' names. */
  scenarios: RegExp;
  /**
   * For each step that does not hold, the steps that say what Handfast does. All other steps must hold.
   * Without this, the scenario must come to a step that the builder does not offer.
   */
  instead?: [pattern: RegExp, steps: string[]][];
}

export const EXCEPTIONS: Exception[] = [
  {
    reason: "It tests another tool's builder: Handfast's cannot set a key, a comment or the pending mark.",
    scenarios:
      /^V4\/(http|message)_consumer: Supports (specifying a key|specifying the interaction is pending|adding comments)/,
  },
  {
    reason: "It tests another tool's builder: Handfast verifies request-and-reply messages, but does not record them.",
    scenarios: /^V4\/synchronous_message_consumer: /,
  },
  {
    reason: "A consumer's handler gets the message's example, never a random value.",
    scenarios: /^V3\/message_consumer: Supports the use of generators /,
    instead: [
      [
        /the message contents for "(.+)" will have been replaced with an "(.+)"/,
        ['the handler gets the example, and the generator makes an "$2" at "$1"'],
      ],
      [
        /the received message metadata will contain "(.+)" replaced with an "(.+)"/,
        ['the handler gets the example, and the generator makes an "$2" in the metadata "$1"'],
      ],
    ],
  },
  {
    reason: 'A state that nothing can set up stops the run, unless the user waives states. The suite only warns.',
    scenarios: /^V1\/http_provider: .* callback is not configured$/,
    instead: [
      [/the verification will be successful/, []],
      [
        /a warning will be displayed .* for provider state "(.+)"/,
        ['the run stops with "no-way-to-set-states", and names "$1"'],
      ],
    ],
  },
  {
    reason: 'A state whose set-up failed is torn down too, since it may have left data behind.',
    scenarios: /^V1\/http_provider: .* callback fails$/,
    instead: [
      [
        /the provider state callback will NOT receive a teardown call/,
        ['the provider state callback will receive a teardown call "state one" as the provider state parameter'],
      ],
    ],
  },
  {
    reason: 'For an interaction with no state, the states URL gets a set-up and no teardown.',
    scenarios: /^V1\/http_provider: .* with no defined provider state$/,
    instead: [
      [/the provider state callback will be called after .*/, ['the verification will be successful']],
      [
        /the provider state callback will receive a teardown call .*/,
        ['the provider state callback will NOT receive a teardown call'],
      ],
    ],
  },
  {
    reason: "The verifier's report does not show an interaction's comments or the name of its test.",
    scenarios: /^V4\/(http|message)_provider: .* with comments$/,
    instead: [
      [
        /the (?:comment )?"(.+)" will (?:have been printed|displayed) .*/,
        ['the verification will be successful', 'the report does not show "$1"'],
      ],
    ],
  },
];
