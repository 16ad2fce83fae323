export const products = new Map<number, { id: number; price: number }>();
