import formats from 'ajv-formats';
import type Ajv from 'ajv/dist/core';

/** Adds those of ajv-formats, with a `url` that takes time in step with the text. */
export function addFormats(ajv: Ajv): void {
  formats(ajv);
  // The original looks for the `@` again from each colon, and for the end of the path again from each `@`.
  const { source, flags } = formats.get('url') as RegExp;
  const url = new RegExp(source.replace(String.raw`\S+(?::\S*)?@`, String.raw`\S+@`), flags);
  ajv.addFormat('url', (text) => !/\s/.test(text) && url.test(text));
}
