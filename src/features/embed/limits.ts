// The api's option `embedding`.
import { checkOptions, OBJECT, type Rule } from '../../checks';
import type { Registry } from '../../registry/registry';
import type { ApiOptions, EmbeddingOptions } from '../../types/options';
import { lazily, type Where } from '../../where';

export type Limits = Required<EmbeddingOptions>;

const DEFAULTS: Limits = { max: 100, concurrency: 10, timeout: 5000, maxBytes: 5_000_000 };

/** A timer takes no more. */
const MOST = 2 ** 31 - 1;

const COUNT: Rule = [
  (value) => Number.isInteger(value) && Number(value) >= 1 && Number(value) <= MOST,
  `a whole number from 1 to ${MOST}`,
];

const RULES: Record<keyof Limits, Rule> = { max: COUNT, concurrency: COUNT, timeout: COUNT, maxBytes: COUNT };

const configured = new WeakMap<Registry, Limits>();

export function configure(registry: Registry, { embedding }: ApiOptions, where: Where): void {
  checkOptions({ embedding }, { embedding: OBJECT }, where);
  checkOptions(
    embedding,
    RULES,
    lazily(() => `${where}, embedding`),
  );
  const given = Object.entries(embedding!).filter(([, value]) => value !== undefined);
  configured.set(registry, { ...DEFAULTS, ...Object.fromEntries(given) });
}

export const limitsOf = (registry: Registry): Limits => configured.get(registry) ?? DEFAULTS;
