import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';

const ROOT = new URL('../../', import.meta.url);

/** The source file of the package, or of a file in its `dist`. */
export function sourceOf(specifier, parent = ROOT) {
  const entry = /^express-hypermedia(\/\w+)?$/.exec(specifier);
  if (entry) return fileURLToPath(new URL(`src${entry[1] ?? ''}/index.ts`, ROOT));
  if (!/^(?:\.|\/|file:)/.test(specifier)) return undefined;
  const { href } = new URL(specifier, parent);
  if (!href.startsWith(`${ROOT}dist/`)) return undefined;
  return fileURLToPath(href.replace(`${ROOT}dist/`, `${ROOT}src/`).replace(/\.js$/, '.ts'));
}

/** Node's hook for `import`. Node can't see what a CommonJS file in TypeScript exports, so a small module says it. */
export async function resolve(specifier, context, next) {
  const source = context.parentURL?.startsWith('data:') ? undefined : sourceOf(specifier, context.parentURL);
  if (!source) return next(specifier, context);
  const { metafile } = await build({ entryPoints: [source], format: 'esm', metafile: true, write: false });
  const [{ exports }] = Object.values(metafile.outputs);
  const names = exports.filter((name) => name !== 'default');
  const file = JSON.stringify(source);
  const text = `import { createRequire } from 'node:module'; export const { ${names} } = createRequire(${file})(${file});`;
  return { url: `data:text/javascript,${encodeURIComponent(text)}`, shortCircuit: true };
}
