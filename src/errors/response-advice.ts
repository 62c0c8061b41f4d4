// The wording of the advice on a route's `response`.
import { type Advice, laterAdvice } from './advice';

export const RESPONSE_ADVICE = {
  linksUndescribed: (method: string, status: number, target: string, options: readonly string[]): Advice =>
    laterAdvice(
      'OPTION_UNUSED',
      `${method} sends the links of "${target}", but OpenAPI describes this ${status} without them.`,
      `Give this route the same ${options.map((option) => `"${option}"`).join(' and ')}.`,
    ),
};
