// The route options that check requests or affect links. A module is loaded when a route first has one of its options.
import { checkOptions, type Rule } from '../checks';
import type { RouteOptions } from '../types/options';
import type { Where } from '../where';
import type { Feature, RouteFeature } from './feature';

/** In the order in which they check a request. */
const FEATURES: readonly { options: readonly (keyof RouteOptions)[]; load(): { feature: Feature } }[] = [
  { options: ['allow'], load: () => require('./allow') },
  { options: ['deprecated'], load: () => require('./deprecated') },
];

/** Stands in a list of rules for an option whose rule is its feature's. */
export const OF_A_FEATURE: Rule = [() => true, ''];

/** Checks the options that belong to features, and gives the features that they turn on. */
export function declareFeatures(options: RouteOptions, method: string, where: Where): RouteFeature[] {
  return FEATURES.filter((one) => one.options.some((option) => option in options)).map((one) => {
    const { feature } = one.load();
    checkOptions(Object.fromEntries(one.options.map((option) => [option, options[option]])), feature.rules, where);
    return feature.declare(options, method, where);
  });
}
