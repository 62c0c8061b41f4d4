// A body with its parts in it, as HAL text.
import type { Relations } from '../feature';
import type { BuiltLinks, Target } from './built-links';
import { insertionFor } from './json-text';
import type { Parts } from './parts';
import { type Body, type Place, placesIn } from './places';

/** A body, with the places in it that are to be filled. */
interface Plan {
  readonly text: string;
  readonly bytes: number;
  readonly places: readonly Place[];
}

export class Whole {
  /** The links of each body in it. */
  readonly built = new Set<BuiltLinks>();
  /** By what is asked of a part, and by its URL. It is `undefined` while the part is awaited, or if it is left out. */
  readonly #plans = new Map<Relations, Map<string, Plan | undefined>>();
  #room: number;

  constructor(private readonly parts: Parts) {
    this.#room = parts.limits.maxBytes;
  }

  async textOf(body: Body, asked: Relations): Promise<string> {
    return this.#write(await this.parts.during(() => this.#plan(body, asked)));
  }

  async #plan(body: Body, asked: Relations): Promise<Plan> {
    if (body.built) this.built.add(body.built);
    const places = placesIn(body, asked);
    const pending: Promise<void>[] = [];
    for (const { targets, inner } of places.flatMap(({ slots }) => slots)) {
      const plans = this.#plans.get(inner) ?? this.#plans.set(inner, new Map()).get(inner)!;
      for (const target of targets) {
        if (plans.has(target.url)) continue;
        plans.set(target.url, undefined);
        pending.push(
          this.parts.get(target).then(async (part) => {
            if (part.body) plans.set(target.url, await this.#plan(part.body, inner));
          }),
        );
      }
    }
    await Promise.all(pending);
    return { text: body.text, bytes: Buffer.byteLength(body.text), places };
  }

  #write({ text, places }: Plan): string {
    let whole = '';
    let from = 0;
    for (const { holder, slots } of places) {
      const members = slots.flatMap(({ relation, isArray, targets, inner }) => {
        const texts = targets.flatMap((target) => this.#writePart(target, inner) ?? []);
        const value = isArray ? `[${texts.join(',')}]` : texts[0];
        return value === undefined ? [] : `${JSON.stringify(relation)}:${value}`;
      });
      whole += text.slice(from, holder.end) + insertionFor(holder, members);
      from = holder.end;
    }
    return whole + text.slice(from);
  }

  /** A part is fetched once, but takes its room in each row that has it. */
  #writePart(target: Target, inner: Relations): string | undefined {
    const plan = this.#plans.get(inner)!.get(target.url);
    if (plan === undefined) return undefined;
    if (plan.bytes > this.#room) return void this.parts.refuse(target, 'maxBytes');
    this.#room -= plan.bytes;
    return this.#write(plan);
  }
}
