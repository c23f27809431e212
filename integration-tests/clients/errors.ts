import type { paths } from './api';

type ProblemOf<Responses> = {
  [Status in keyof Responses]: Responses[Status] extends { content: { 'application/problem+json': infer Problem } } ? Problem : never;
}[keyof Responses];

type OrderProblem = ProblemOf<paths['/orders']['post']['responses']>;

export function explain(error: OrderProblem): string {
  switch (error.code) {
    case 'out-of-stock':
      return `Only ${error.available.toFixed()} left of ${error.sku.toUpperCase()}`;
    case 'unknown-product':
      return `We do not sell ${error.sku}`;
    case 'invalid':
      return error.errors?.map(violation => violation.detail).join() ?? error.detail;
    case 'payments-down':
    case 'unexpected':
      return `Please quote ${error.errorId.trim()}`;
    case 'already-ordered':
    case 'card-declined':
    case 'unreadable-body':
    case 'not-acceptable':
    case 'unsupported-media-type':
      return error.detail;
    default:
      return error satisfies never;
  }
}

export function mistakes(error: OrderProblem): unknown {
  // @ts-expect-error: a misspelt code
  if (error.code === 'out-of-stok') return null;
  // @ts-expect-error: a member of another variant
  return error.code === 'card-declined' && error.sku;
}
