import express, { type Express, type Request, type Response } from 'express';

/** Returns the body to send in place of the shop's. It may change the status and headers too. */
export type Change = (body: unknown, request: Request, response: Response) => unknown;

/** Another version of an app, made by changing its JSON answers on their way out. */
export function withChangedAnswers(app: Express, change: Change): Express {
  return express()
    .use((request, response, next) => {
      const send = response.json.bind(response);
      response.json = (body: unknown) => send(change(body, request, response));
      next();
    })
    .use(app);
}

type Fields = Record<string, unknown>;

/** Changes each object that has this field, at any depth. */
export function wherever(field: string, change: (object: Fields) => Fields): (json: unknown) => unknown {
  const visit = (value: unknown): unknown => {
    if (Array.isArray(value)) return value.map(visit);
    if (typeof value !== 'object' || value === null) return value;
    const copy = Object.fromEntries(Object.entries(value).map(([key, member]) => [key, visit(member)]));
    return copy[field] === undefined ? copy : change(copy);
  };
  return visit;
}

export function renaming(field: string, to: string): (json: unknown) => unknown {
  return wherever(field, ({ [field]: value, ...rest }) => ({ ...rest, [to]: value }));
}
