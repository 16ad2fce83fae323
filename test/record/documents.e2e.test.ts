import { verify } from 'handfast';
import { record } from '../support/recording';

test("a GraphQL answer with errors fails unless the contract has them, and a message's inner JSON is judged", async () => {
  const { file } = await record(async (api, { graphql, jsonString, like }) => {
    await api
      .interaction('a query')
      .request({ method: 'POST', path: '/', body: graphql('{ a }') })
      .response({ status: 200, body: { data: like({ a: 1 }) } })
      .run(({ url }) =>
        fetch(url, { method: 'POST', headers: { 'Content-Type': 'application/json' }, body: '{"query":"{a}"}' }),
      );
    await api
      .interaction('an event')
      .message({ contents: { Message: jsonString({ id: like(1) }) } })
      .run(({ contents }) => expect(contents.Message).toBe('{"id":1}'));
  });
  const answering = (more: object, Message: string) =>
    verify({
      pacts: [file],
      app: { fetch: () => Response.json({ data: { a: 2 }, ...more }) },
      messages: { 'an event': () => ({ Message }) },
    });
  for (const more of [{}, { errors: [] }, { errors: null }])
    expect((await answering(more, '{"id":2,"more":1}')).success).toBe(true);
  await expect(answering({ errors: [{ message: 'b is down' }] }, '{"id":2}')).rejects.toThrow('$.errors');
  await expect(answering({}, '{"id":"2"}')).rejects.toThrow('$.Message.id');
});

test('an empty list of errors under like() does not let errors through', async () => {
  const { file } = await record((api, { graphql, like }) =>
    api
      .interaction('a query')
      .request({ method: 'POST', path: '/', body: graphql('{ a }') })
      .response({ status: 200, body: like({ data: { a: 1 }, errors: [] }) })
      .run(({ url }) =>
        fetch(url, { method: 'POST', headers: { 'Content-Type': 'application/json' }, body: '{"query":"{a}"}' }),
      ),
  );
  const answering = (errors: object[]) =>
    verify({ pacts: [file], app: { fetch: () => Response.json({ data: { a: 2 }, errors }) } });
  expect((await answering([])).success).toBe(true);
  await expect(answering([{ message: 'b is down' }])).rejects.toThrow('$.errors');
});
