const REFERENCE = /\$\{([^}]*)\}/g;

/** The names of the state values in an expression such as `/orders/${orderId}`. */
export function namesIn(expression: string): string[] {
  return [...expression.matchAll(REFERENCE)].map(([, name = '']) => name);
}

/** The name, if the expression is one value and nothing else. Such a value keeps its JSON type. */
export function soleName(expression: string): string | undefined {
  const [name] = namesIn(expression);
  return expression === `\${${name}}` ? name : undefined;
}

export function fillExpression(expression: string, textOf: (name: string) => string): string {
  return expression.replace(REFERENCE, (_, name: string) => textOf(name));
}
