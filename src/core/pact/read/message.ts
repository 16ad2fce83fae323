import { readAllRules } from '../../match/matchers';
import { guessType } from '../body';
import { contentTypeIn } from '../body/media-type';
import type { ByCategory, ExpectedMessage, MessageInteraction } from '../model';
import { Unsupported } from '../model';
import { type Field } from './field';
import { readBody } from './http';
import { readGenerators, readRules } from './rules';

type Messages = Pick<MessageInteraction, 'request' | 'messages'>;

export function readAsynchronous(field: Field, isV4: boolean): Messages {
  return { messages: [readExpected(field, isV4)] };
}

export function readSynchronous(field: Field, isV4: boolean): Messages {
  const [request, response] = [field.get('request'), field.get('response')];
  if (response.isAbsent) throw response.mustBe('a list');
  const replies = Array.isArray(response.value) ? response.items() : [response];
  const [first, ...others] = replies.map((reply) => readExpected(reply, isV4));
  if (first === undefined) throw new Unsupported('It expects no reply, so there is nothing to judge.');
  return { request: readMessage(request, isV4), messages: [first, ...others] };
}

function readExpected(field: Field, isV4: boolean): ExpectedMessage {
  const message = readMessage(field, isV4);
  readAllRules(message.rules, 'a message');
  if (message.contents === undefined && Object.keys(message.metadata).length === 0)
    throw new Unsupported('Its message has neither contents nor metadata, so there is nothing to judge.');
  return message;
}

function readMessage(field: Field, isV4: boolean): ExpectedMessage {
  field.refuseMisspelt(
    ['contents', 'metadata', 'matchingRules', 'generators'],
    ['content', 'metaData', 'matching_rules', 'comments', 'comment'],
  );
  const written = field.get('contents', 'content');
  // What these hold would be skipped, and any message would pass.
  const stray = field.get('body', 'response');
  if (written.isAbsent && !stray.isAbsent) throw stray.invalid('is no part of a message, which has "contents"');

  const metadata = Object.fromEntries(
    [field.get('metaData'), field.get('metadata')].flatMap((one) => (one.isAbsent ? [] : Object.entries(one.object()))),
  );
  const body = readBody(written, isV4, contentTypeIn(metadata));
  const isValue = typeof written.value === 'number' || typeof written.value === 'boolean';
  return {
    contents: body?.bytes.length
      ? { ...body, contentType: body.contentType ?? (isValue ? 'application/json' : guessType(body)) }
      : body,
    metadata,
    rules: withUsualCategories(readRules(field.get('matchingRules', 'matching_rules'))),
    generators: withUsualCategories(readGenerators(field.get('generators'))),
  };
}

function withUsualCategories({ body, content, contents, metadata, metaData, ...others }: ByCategory): ByCategory {
  return { ...others, body: { ...contents, ...content, ...body }, metadata: { ...metaData, ...metadata } };
}
