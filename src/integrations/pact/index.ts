/** The exports of `@pact-foundation/pact` 16, on Handfast's mock, matcher and verifier. */
export * as MatchersV2 from './matchers-v2';
export * as MatchersV3 from './matchers-v3';
export * as Matchers from './matchers-v3';
export { HTTPResponseStatusClass } from '../../record/template/matchers';
export { XmlBuilder, XmlElement, XmlNode, XmlText } from '../../record/template/xml-builder';
export { ConfigurationError, GraphQLQueryError } from './errors';
export { ApolloGraphQLInteraction, GraphQLInteraction, GraphQLPactV3, OperationType } from './graphql';
export { HTTPMethods, Interaction, interactionToInteractionObject } from './interaction';
export {
  MessageBuilder as SynchronousMessageWithRequestBuilder,
  MessageBuilder as SynchronousMessageWithResponseBuilder,
} from './message-builder';
export { asynchronousBodyHandler, MessageConsumerPact, synchronousBodyHandler } from './message-consumer';
export {
  PluginStep as SynchronousMessageWithPlugin,
  PluginStep as SynchronousMessageWithPluginContents,
  PluginStep as SynchronousMessageWithTransport,
} from './errors';
export { SpecificationVersion } from './types';
export { PactV2 } from './v2';
export { PactV3 } from './v3';
export { PactV4 as Pact, PactV4, UnconfiguredGraphQLInteraction } from './v4';
export {
  SynchronousMessageWithRequest,
  SynchronousMessageWithResponse,
  UnconfiguredSynchronousMessage,
  v4AsynchronousBodyHandler,
  v4SynchronousBodyHandler,
} from './v4-messages';
export { MessageProviderPact, providerWithMetadata, Verifier } from './verifier';

export type { ConsumerVersionSelector } from '../../broker/pacts/verification';
export type { XmlAttributes, XmlCallback } from '../../record/template/xml-builder';
export type { MessageWithMetadata as MessageFromProviderWithMetadata } from '../../verify/provider/message-producer';
export type { TestFunction } from './batch';
export type { PartBuilder as V4ResponseBuilder, RequestBuilder as V4RequestBuilder } from './builders';
export type { GraphQLVariables } from './graphql';
export type {
  HTTPMethod,
  InteractionObject,
  InteractionState,
  InteractionStateComplete,
  Query,
  RequestOptions,
  ResponseOptions,
} from './interaction';
export type { AnyTemplate, InterfaceToTemplate } from './matchers-v2';
export type {
  ArrayContainsMatcher,
  DateTimeMatcher,
  Matcher,
  MaxLikeMatcher,
  MinLikeMatcher,
  ProviderStateInjectedValue,
  Rule,
  Rules,
  RulesMatcher,
  StatusCodeMatcher,
  V3RegexMatcher,
} from './matchers-v3';
export type { MessageBuilder as V4AsynchronousMessageBuilder } from './message-builder';
export type {
  AnyJson,
  ConcreteMessage,
  JsonArray,
  JsonMap,
  JSONPath,
  LogLevel,
  MandatoryPactV2Options,
  Message,
  MessageConsumer,
  MessageConsumerOptions,
  MessageFromProvider,
  Metadata,
  PactfileWriteMode,
  PactV2Options,
  PactV2OptionsComplete,
  PactV3Options,
  PactV3Options as PactOptions,
  PactV3Options as PactV4Options,
  Part,
  Path,
  ProviderState,
  TemplateHeaders,
  TemplateHeaders as Headers,
  TemplateQuery,
  V3Interaction,
  V3MockServer,
  V3MockServer as V4MockServer,
  V3ProviderState,
  V3Request,
  V3Request as V4Request,
  V3Response,
  V3Response as V4Response,
} from './types';
export type { MockService, PactDetails, Pacticipant } from './v2';
export type {
  InteractionWithRequest as V4InteractionWithRequest,
  InteractionWithResponse as V4InteractionWithResponse,
  PactV4 as V4ConsumerPact,
  RequestBuilderFunc as V4RequestBuilderFunc,
  ResponseBuilderFunc as V4ResponseBuilderFunc,
  UnconfiguredInteraction as V4UnconfiguredInteraction,
} from './v4';
export type { AsynchronousMessage, MessageContents, SynchronousMessage, V4MessageConsumer } from './v4-messages';
export type {
  Hook,
  MessageDescriptor,
  MessageProvider,
  MessageProviderOptions,
  MessageProviders,
  MessageStateHandlers,
  PactMessageProviderOptions,
  StateFunc,
  StateFuncWithSetup,
  StateHandler,
  StateHandlers,
  VerifierOptions,
  VerifierOptions as PactNodeVerificationExcludedOptions,
  VerifierOptions as ProxyOptions,
} from './verifier';
