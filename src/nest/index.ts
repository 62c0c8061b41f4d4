export { Hypermedia, Links, ResourceName } from './decorators';
export { HypermediaModule, HypermediaService } from './module';

export type {
  HypermediaModuleAsyncOptions,
  HypermediaModuleOptions,
  HypermediaOptions,
  HypermediaOptionsFactory,
} from './options';
