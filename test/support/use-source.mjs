// Preloaded, this makes the package and each file of `dist` mean their source, for `require` and `import` alike.
import Module from 'node:module';
import { pathToFileURL } from 'node:url';
import 'tsx/cjs';
import { sourceOf } from './source-hooks.mjs';

const resolveFilename = Module._resolveFilename;
Module._resolveFilename = (request, parent, ...rest) => {
  const source = sourceOf(request, pathToFileURL(parent?.filename ?? '.'));
  return resolveFilename.call(Module, source ?? request, parent, ...rest);
};
Module.register('./source-hooks.mjs', import.meta.url);

// The processes that a test starts get the source too.
process.env.NODE_OPTIONS = `${process.env.NODE_OPTIONS ?? ''} --import ${import.meta.url}`;
