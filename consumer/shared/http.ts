import axios, { isAxiosError, type AxiosInstance, type AxiosResponse } from 'axios';
import { z } from 'zod';
import { failureOf, ShopError } from './shop-error';

export interface ShopConnection {
  url: string;
  apiKey: string;
  timeoutMilliseconds?: number;
}

export function connect({ url, apiKey, timeoutMilliseconds = 10_000 }: ShopConnection): AxiosInstance {
  const http = axios.create({
    baseURL: url,
    headers: { 'X-API-Key': apiKey },
    timeout: timeoutMilliseconds,
    transitional: { clarifyTimeoutError: true },
    // The key goes to the shop alone: not to a proxy that the environment names, nor wherever a redirect points.
    proxy: false,
    maxRedirects: 0,
  });
  http.interceptors.response.use(undefined, (error: unknown) => {
    throw isAxiosError(error) ? new ShopError(failureOf(error)) : error;
  });
  return http;
}

export function readBody<T>(schema: z.ZodType<T>, response: AxiosResponse<unknown>): T {
  const result = schema.safeParse(response.data);
  if (result.success) return result.data;
  const message = `The shop's answer is not as expected:\n${z.prettifyError(result.error)}`;
  throw new ShopError({ code: 'INVALID_RESPONSE', message, retriable: false });
}
