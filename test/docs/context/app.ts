import type { RequestListener } from 'node:http';

export declare const app: RequestListener;
export const products = new Map<number, { id: number; name: string; price: number; currency: string }>();
