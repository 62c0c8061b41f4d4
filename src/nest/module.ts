import { type DynamicModule, type HttpServer, Inject, Module, type Provider } from '@nestjs/common';
import { ApplicationConfig, HttpAdapterHost, ModulesContainer } from '@nestjs/core';
import { checkOptions, FUNCTION, invalidOption, type Rule } from '../checks';
import { HypermediaError } from '../errors/error';
import type { Api } from '../types/router';
import { AppRoutes, SOURCE } from './app-routes';
import { expectedPaths } from './controllers';
import {
  checkModuleOptions,
  type HypermediaModuleAsyncOptions,
  type HypermediaModuleOptions,
  type HypermediaOptionsFactory,
} from './options';

const OPTIONS = Symbol('HypermediaModuleOptions');

const ARRAY: Rule = [Array.isArray, 'an array'];
const ASYNC_OPTIONS: Record<keyof HypermediaModuleAsyncOptions, Rule> = {
  imports: ARRAY,
  inject: ARRAY,
  useFactory: FUNCTION,
  useClass: FUNCTION,
  useExisting: FUNCTION,
};

const watched = new WeakSet<HttpServer>();

/**
 * Gives the app's providers its api. It can be injected in any module.
 * @example
 * import { HypermediaService } from 'express-hypermedia/nest';
 * const hrefOfCat = ({ api }: HypermediaService) => api.links().href('Cats.findOne', { id: 7 });
 */
export class HypermediaService {
  /** @internal */
  routes: AppRoutes | undefined;

  /** The table of the app's routes, with `links()`, `routes()` and the like. It is there from `onModuleInit` on. */
  get api(): Api {
    if (this.routes?.areKnown) return this.routes.finish();
    const cure = "Read it in onModuleInit() or later, in an app on Nest's Express platform.";
    throw invalidOption('HypermediaService.api', `Nest has not declared its routes. ${cure}`);
  }
}

/**
 * Names the routes of every controller, and puts `@Hypermedia` in force. Import it once, in the app's module.
 * @example
 * import { HypermediaModule } from 'express-hypermedia/nest';
 * const imports = [HypermediaModule.forRoot({ formats: [hal, explorer()] })];
 */
export class HypermediaModule {
  /** @internal */
  constructor(
    private readonly options: HypermediaModuleOptions,
    private readonly service: HypermediaService,
    private readonly adapterHost: HttpAdapterHost,
    private readonly modules: ModulesContainer,
    private readonly config: ApplicationConfig,
  ) {}

  /** The module with these options. */
  static forRoot(options: HypermediaModuleOptions = {}): DynamicModule {
    return moduleWith([{ provide: OPTIONS, useValue: options }]);
  }

  /** The module with options that a factory or a provider makes. */
  static forRootAsync(options: HypermediaModuleAsyncOptions): DynamicModule {
    const where = `${SOURCE}.forRootAsync()`;
    checkOptions(options, ASYNC_OPTIONS, where);
    const { imports, inject, useFactory, useClass, useExisting } = options;
    if ([useFactory, useClass, useExisting].filter(Boolean).length !== 1) {
      throw invalidOption(where, 'give one of "useFactory", "useClass" and "useExisting".');
    }
    if (useFactory) return { ...moduleWith([{ provide: OPTIONS, useFactory, inject }]), imports };
    const ask = (factory: HypermediaOptionsFactory): unknown => factory.createHypermediaOptions();
    const provider = { provide: OPTIONS, useFactory: ask, inject: [(useClass ?? useExisting)!] };
    return { ...moduleWith(useClass ? [useClass, provider] : [provider]), imports };
  }

  /**
   * Nest calls this once `main.ts` has set the prefix and the versioning, and before it declares any route.
   * @internal
   */
  configure(): void {
    const { options, config } = this;
    const adapter: HttpServer = this.adapterHost.httpAdapter;
    checkModuleOptions(options, `${SOURCE}.forRoot()`);
    if (watched.has(adapter)) throw invalidOption(SOURCE, "it is imported twice. Import it only in the app's module.");
    watched.add(adapter);
    if (adapter.getType() === 'express') {
      this.service.routes = new AppRoutes(adapter, config, options, expectedPaths(this.modules, config));
    } else {
      const cause = `${SOURCE} does nothing on ${adapter.getType()}: no route has links, and one with "signed" or "ifMatch" fails.`;
      process.emitWarning(new HypermediaError('OPTION_UNUSED', `${cause} Use @nestjs/platform-express.`));
    }
  }

  /** @internal */
  onModuleInit(): void {
    this.service.routes?.finish();
  }

  /**
   * By now the app has named, with `define`, any routes that are served elsewhere.
   * @internal
   */
  onApplicationBootstrap(): void {
    this.service.routes?.finish().verify();
  }
}

// The decorators are called, so that the package needs no compiler option for them.
Module({})(HypermediaModule);
[OPTIONS, HypermediaService, HttpAdapterHost, ModulesContainer, ApplicationConfig].forEach((token, index) =>
  Inject(token)(HypermediaModule, undefined, index),
);

function moduleWith(providers: Provider[]): DynamicModule {
  return {
    module: HypermediaModule,
    global: true,
    providers: [...providers, HypermediaService],
    exports: [HypermediaService],
  };
}
