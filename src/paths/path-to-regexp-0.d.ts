// path-to-regexp 0.1, the matcher of Express 4, ships no types.
declare module 'path-to-regexp-0' {
  export default function pathToRegexp(
    path: string,
    keys: { name: string | number }[],
    options: { sensitive: boolean; strict: boolean; end: boolean },
  ): RegExp;
}
