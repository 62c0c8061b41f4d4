// The route options that check requests or affect links. A module is loaded when one of its options is first given.
import { checkOptions, type Rule } from '../checks';
import { ADVICE, type Advice } from '../errors/advice';
import type { Registry } from '../registry/registry';
import type { ApiOptions, RouteOptions } from '../types/options';
import type { Where } from '../where';
import type { Feature, RouteFeature } from './feature';

interface Listed {
  readonly options: readonly (keyof RouteOptions)[];
  /** The options of `hateoas()` that are for it. */
  readonly ofApi: readonly (keyof ApiOptions)[];
  load(): { feature: Feature };
}

/** In the order in which they check a request. */
const FEATURES = [
  { options: ['signed'], ofApi: ['signingKeys', 'signingScope'], load: () => require('./signed') },
  { options: ['allow'], ofApi: [], load: () => require('./allow') },
  { options: ['revision', 'ifMatch'], ofApi: [], load: () => require('./revision') },
  { options: ['embed'], ofApi: ['embedding'], load: () => require('./embed') },
  { options: ['deprecated'], ofApi: [], load: () => require('./deprecated') },
] as const satisfies readonly Listed[];

/** A list of rules must know each option, but a feature checks its own. */
function namesOf<Kind extends 'options' | 'ofApi'>(kind: Kind): Record<(typeof FEATURES)[number][Kind][number], Rule> {
  const names = FEATURES.flatMap((listed: Listed): readonly string[] => listed[kind]);
  return Object.fromEntries(names.map((name) => [name, [() => true, '']])) as never;
}

export const FEATURE_OPTIONS = namesOf('options');
export const FEATURE_API_OPTIONS = namesOf('ofApi');

/** Checks a route's options that belong to features, and gives the features that they turn on. */
export function declareFeatures(options: RouteOptions, method: string, where: Where): RouteFeature[] {
  return FEATURES.filter((listed) => listed.options.some((option) => option in options)).map((listed: Listed) => {
    const { feature } = listed.load();
    checkOptions(Object.fromEntries(listed.options.map((option) => [option, options[option]])), feature.rules, where);
    return feature.declare(options, method, where);
  });
}

/** Hands an api's options to the features that they are for. */
export function configureFeatures(registry: Registry, options: ApiOptions, where: Where): void {
  for (const listed of FEATURES as readonly Listed[]) {
    const isGiven = listed.ofApi.some((option) => options[option] !== undefined);
    if (isGiven) listed.load().feature.configure!(registry, options, where);
  }
}

/** Advice on each option of an api whose feature no route has. */
export function unusedFeatures({ table }: Registry, options: ApiOptions): Advice[] {
  return FEATURES.flatMap(({ ofApi, options: [option] }: Listed) => {
    const given = ofApi.filter((one) => options[one] !== undefined);
    const isUsed = given.length === 0 || table.routes.some(({ declared }) => declared.options[option!]);
    return isUsed ? [] : given.map((one) => ADVICE.featureUnused(one, option!));
  });
}
