import { type Linker, type Plan, run } from './link-map';
import { dataOf, jsonOf, Resource } from './resource';
import { RouteRule } from './route-rule';

/** The rows, each object among them with its `_links`. */
export function linkRows(plan: Plan, linker: Linker, rows: readonly unknown[]): unknown[] {
  return rows.map((row, index) => {
    if (row instanceof Resource) return row;
    const data = dataOf(row, jsonOf(row, index));
    return data === undefined ? row : { ...data, _links: plan.apply(linker, row as object) };
  });
}

/** The JSON around one relation's `href`, or before its value. */
interface Frame {
  open: string;
  close: string;
}

const frames = new WeakMap<Plan, Frame[]>();

/**
 * The same bytes as `JSON.stringify(linkRows(…))`, without making an object for each row and link.
 * An `href` needs no escaping: its base, its fixed text and its values hold no quote or backslash.
 */
export function writeRows(plan: Plan, linker: Linker, rows: readonly unknown[]): string {
  let known = frames.get(plan);
  if (!known) frames.set(plan, (known = plan.steps.map(frameOf)));
  let text = '[';
  for (let index = 0; index < rows.length; index++) {
    const row = rows[index];
    const json = jsonOf(row, index);
    const data = row instanceof Resource ? undefined : dataOf(row, json);
    if (index > 0) text += ',';
    if (data === undefined) {
      text += JSON.stringify(json) ?? 'null';
    } else {
      const fields = JSON.stringify(data);
      text += fields.length === 2 ? '{"_links":{' : `${fields.slice(0, -1)},"_links":{`;
      text += `${writeLinks(plan, known, linker, row as object)}}}`;
    }
  }
  return `${text}]`;
}

function writeLinks({ steps }: Plan, known: readonly Frame[], linker: Linker, row: object): string {
  let text = '';
  for (let index = 0; index < steps.length; index++) {
    const { relation, step } = steps[index]!;
    const middle: string | undefined =
      step instanceof RouteRule ? step.href(linker.context, row) : JSON.stringify(run(step, linker, row, relation));
    if (middle === undefined) continue;
    const { open, close } = known[index]!;
    text += text === '' ? open + middle + close : `,${open}${middle}${close}`;
  }
  return text;
}

function frameOf({ relation, step }: Plan['steps'][number]): Frame {
  const key = `${JSON.stringify(relation)}:`;
  if (!(step instanceof RouteRule)) return { open: key, close: '' };
  const start = '{"href":"';
  return { open: key + start, close: JSON.stringify({ href: '', ...step.tail }).slice(start.length) };
}
