// Express's setting `json replacer`, for a body with stand-ins. The replacer is asked when a stand-in is written, with
// the real key and holder. It meets the user's own object, once, and the links go into what it gives.
import type { Request } from 'express';
import { Resource } from './resource';
import { copyOf, type Data, HAL_KEYS, hasFields, type Original, originalOf } from './stand-ins';

type ReplacerFunction = (this: unknown, key: string, value: unknown) => unknown;

export type Replacer = ReplacerFunction | (string | number)[] | undefined;

export function replacerOf(req: Request | undefined): Replacer {
  const replacer: unknown = req?.app?.get('json replacer');
  return typeof replacer === 'function' || Array.isArray(replacer) ? (replacer as Replacer) : undefined;
}

/** The replacer to write a body with. */
export function replacerForStandIns(replacer: Replacer): Replacer {
  if (typeof replacer !== 'function') return replacer;
  return function (key, value) {
    return meet(replacer, this as object, key, value);
  };
}

/** A resource whose data the replacer has met already. A format may read the data, or write it under another key. */
export function settled(resource: Resource, replacer: ReplacerFunction, key = '', holder?: object): Resource {
  const standIn = originalOf(resource.data) ? resource.data : copyOf(resource.data);
  const sent = meet(replacer, holder ?? { [key]: resource.given }, key, standIn);
  const data = hasFields(sent, sent)
    ? settleMembers(sent, replacer)
    : copyOf({}, { ...originalOf(standIn), met: { sent } });
  const embedded = Object.entries(resource.embedded).map(([relation, value]) => [
    relation,
    Array.isArray(value)
      ? value.map((item, index) => settled(item, replacer, String(index), value))
      : settled(value, replacer, relation, resource.embedded),
  ]);
  return resource.with({ data, embedded: Object.fromEntries(embedded) as Resource['embedded'] });
}

function settleMembers(holder: Record<string, unknown>, replacer: ReplacerFunction): Data {
  for (const [key, member] of Object.entries(holder)) {
    if (member instanceof Resource) holder[key] = settled(member, replacer, key, holder);
    else if (originalOf(member)) {
      const sent = meet(replacer, holder, key, member);
      holder[key] = originalOf(sent) ? settleMembers(sent as Record<string, unknown>, replacer) : member;
    }
  }
  return holder;
}

function meet(replacer: ReplacerFunction, holder: object, key: string, value: unknown): unknown {
  const original = originalOf(value);
  if (original?.met) return isWrittenWithMembers(original.met.sent) ? value : original.met.sent;
  const ofHolder = originalOf(holder);
  const self = withDataAt(key, (ofHolder ? (ofHolder.met?.sent ?? ofHolder.object) : holder) as Data);
  if (original === undefined) return replacer.call(self, key, value);
  const standIn = value as Data;
  const shown = isIntact(standIn, original) ? original.object : withoutLinks(standIn);
  const sent = replacer.call(self, key, shown);
  return isWrittenWithMembers(sent) ? withLinksOf(standIn, original, sent) : sent;
}

const holdersOfData = new WeakMap<object, Data>();

/** A replacer may ask `this[key]` for the class of a value. Where that is a resource, it finds the resource's data. */
function withDataAt(key: string, holder: Data): object {
  const member: unknown = Object.getOwnPropertyDescriptor(holder, key)?.value;
  if (!(member instanceof Resource)) return holder;
  const known = holdersOfData.get(holder);
  if (known?.[key] === member.given) return known;
  const copy = copyOf(holder);
  for (const [name, one] of Object.entries(copy)) if (one instanceof Resource) copy[name] = one.given;
  holdersOfData.set(holder, copy);
  return copy;
}

function isWrittenWithMembers(sent: unknown): sent is object {
  return Array.isArray(sent) || hasFields(sent, sent);
}

/** The user's own object that a member of a stand-in stands for. */
function givenOf(member: unknown): unknown {
  return originalOf(member)?.given ?? (member instanceof Resource ? member.given : member);
}

/** Whether it differs from its original by links alone. A wrapper may have added, changed or removed a field. */
function isIntact(standIn: Data, { object }: Original): boolean {
  const keysOf = (data: object): string[] =>
    Object.keys(data).filter((key) => key !== 'toJSON' && !HAL_KEYS.includes(key));
  const keys = keysOf(standIn);
  const isSame = (key: string): boolean =>
    Object.hasOwn(object, key) && Object.is(givenOf(standIn[key]), givenOf((object as Data)[key]));
  return keys.length === keysOf(object).length && keys.every(isSame);
}

function withoutLinks(standIn: Data): Data {
  const copy = copyOf(standIn);
  for (const key of HAL_KEYS) delete copy[key];
  return copy;
}

/** What the replacer gave, with the links of the stand-in and of its members, under whatever keys those now have. */
function withLinksOf(standIn: Data, original: Original, sent: object): object {
  const linked = new Map<unknown, unknown>();
  for (const member of Object.values(standIn)) {
    if (originalOf(member) || member instanceof Resource) linked.set(givenOf(member), member);
  }
  const copy = copyOf(sent, { ...original, met: { sent } });
  for (const key of linked.size > 0 ? Object.keys(copy) : []) {
    const given = givenOf(copy[key]);
    // One object may stand under two keys, with other links.
    if (Object.hasOwn(standIn, key) && givenOf(standIn[key]) === given) copy[key] = standIn[key];
    else if (linked.has(given) && !(copy[key] instanceof Resource)) copy[key] = linked.get(given);
  }
  for (const key of Array.isArray(copy) ? [] : HAL_KEYS) {
    const own = Object.hasOwn(standIn, key) ? standIn[key] : undefined;
    if (own === (original.object as Data)[key]) continue;
    // A key that a path of `linksAt` leads through stays where it is, and only if the replacer has kept it.
    if (originalOf(own)) continue;
    delete copy[key];
    if (own !== undefined) copy[key] = own;
  }
  return original.linkAgain?.(copy) ?? copy;
}
