// ajv compares each item with every other, unless the schema says that all are scalars.
import { _, type KeywordErrorDefinition, str } from 'ajv';
import type Ajv from 'ajv/dist/core';
import { isPlainObject } from '../../checks';
import { replaceKeyword } from './keywords';

const error: KeywordErrorDefinition = {
  message: ({ params: { pair } }) =>
    str`must NOT have duplicate items (items ## ${_`${pair}[0]`} and ${_`${pair}[1]`} are identical)`,
};

// An object or an array is read once, and then stands as a short name in the content of all that are around it.
const namesByObject = new Map<object, string>();
const namesByContent = new Map<string, string>();

/** Makes `uniqueItems` take time in step with the array. */
export function compareItemsOnce(ajv: Ajv): void {
  replaceKeyword(
    ajv,
    'uniqueItems',
    (cxt) => {
      if (!cxt.schema) return;
      const pair = cxt.gen.const('pair', _`${cxt.gen.scopeValue('func', { ref: findEqualPair })}(${cxt.data})`);
      cxt.setParams({ pair });
      cxt.fail(_`${pair} !== undefined`);
    },
    { error },
  );
}

/** Clears the names that items were given. Call it after each check. */
export function forgetItems(): void {
  if (namesByObject.size === 0) return;
  namesByObject.clear();
  namesByContent.clear();
}

function findEqualPair(items: readonly unknown[]): [number, number] | undefined {
  if (items.length < 2) return undefined;
  const indexes = new Map<string, number>();
  for (let index = 0; index < items.length; index++) {
    const name = nameOf(items[index]);
    const earlier = indexes.get(name);
    if (earlier !== undefined) return [earlier, index];
    indexes.set(name, index);
  }
  return undefined;
}

/** Text that is the same for equal values, and for no others. */
function nameOf(value: unknown): string {
  if (typeof value === 'string') return `${value.length}"${value}`;
  if (typeof value !== 'object' || value === null) return `=${String(value)}`;
  let name = namesByObject.get(value);
  if (name === undefined) {
    const content = contentOf(value);
    name = namesByContent.get(content);
    if (name === undefined) namesByContent.set(content, (name = `#${namesByContent.size}`));
    namesByObject.set(value, name);
  }
  return name;
}

function contentOf(value: object): string {
  if (Array.isArray(value)) return `[${value.map(nameOf).join()}`;
  // An earlier parser may have made a Date.
  if (!isPlainObject(value)) return `(${JSON.stringify(value)}`;
  const keys = Object.keys(value).sort();
  return `{${keys.map((key) => `${nameOf(key)}:${nameOf(value[key])}`).join()}`;
}
