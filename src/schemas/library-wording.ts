// A message that holds the value may do so by chance, as "expected number to be >0" holds 0, or in a place that is
// known. This tells both from a message that an app has built from the value.
import type { Issue, StandardSchema } from './standard';

const NUMBER = String.raw`-?[\d.]+(?:e[+-]\d+)?`;
const TYPE = '(?:string|number|boolean|array|object|null|undefined)';

/** The libraries' English messages. A group is where one quotes the value; the rest comes from the schema. */
const OWN_WORDING = new Map(
  Object.entries({
    zod: [
      String.raw`Too (?:small|big): expected \w+ to (?:be|have) (?:[<>]=?|exactly )${NUMBER}(?: characters| items)?`,
      String.raw`(?:Invalid input: e|E)xpected \w+, received ${TYPE}`,
      String.raw`Invalid (?:option: expected one of|input: expected) (?:(?:"[^"]*"|${NUMBER}|true|false|null)\|?)+`,
      String.raw`Invalid string: must (?:(?:start with|end with|include) "[^"]*"|match pattern /.*/\w*)`,
      String.raw`Invalid number: must be a multiple of ${NUMBER}`,
      String.raw`Invalid (?:input|email(?: address)?|URL|url|UUID|uuid|(?:ISO )?(?:date|time|datetime))`,
      // Those of zod/v3.
      String.raw`Number must be (?:greater|less) than (?:or equal to )?${NUMBER}`,
      String.raw`(?:String|Array) must contain (?:at least|at most|exactly) \d+ (?:character|element)\(s\)`,
      String.raw`Invalid enum value\. Expected .*?(, received '.*')`,
    ],
    joi: [
      String.raw`"[^"]*"( with value ".*") (?:fails to match|matches) the [^"]*pattern(?:: /[^"]*/\w*)?`,
      String.raw`"[^"]*" (?:length )?must be (?:(?:greater|less) than (?:or equal to )?|at least )?${NUMBER}(?: characters long)?`,
      String.raw`"[^"]*" must be (?:one of )?\[[^\]]*\]`,
      String.raw`"[^"]*" must be an? (?:${TYPE}|integer|(?:positive|negative) number|valid (?:email|uri|date|GUID))`,
    ],
  }).map(([vendor, sources]) => [vendor, sources.map((source) => new RegExp(`^${source}$`, 'ds'))]),
);

/** Longer messages are not searched, as a pattern may go through the quoted value once for each of its characters. */
const MAX_SEARCHED_LENGTH = 2000;
/** A recursive schema may build a new part each time that it is asked for one. */
const MAX_PARTS = 50_000;

/** The message without the value, if it is the library's own or a fixed text of the schema. */
export function wordingWithoutValue(schema: StandardSchema, issue: Issue): string | undefined {
  const message = String(issue.message);
  const { vendor } = schema['~standard'];
  if (fixedMessagesOf(schema).has(message)) return message;
  if (vendor === 'valibot') return ofValibot(message, issue);
  if (vendor === 'arktype') return ofArkType(message, issue);
  if (message.length > MAX_SEARCHED_LENGTH) return undefined;
  for (const pattern of OWN_WORDING.get(vendor) ?? []) {
    const found = pattern.exec(message);
    const [start, end] = found?.indices![1] ?? [0, 0];
    if (found) return message.slice(0, start) + message.slice(end);
  }
  return undefined;
}

function ofValibot(message: string, { type, input, expected, received }: Issue): string | undefined {
  const label = /^Invalid [\w -]+(?=: )/.exec(message)?.[0];
  // In a raw step, the app says what is expected.
  if (label === undefined || String(type).startsWith('raw_')) return undefined;
  // An app may write a message of the same form, with the value for its label.
  const name = label.slice('Invalid '.length).toLowerCase();
  const isOwn = [type, 'type', 'value', 'length'].includes(name);
  if (!isOwn && typeof input !== 'object' && input !== '' && name.includes(String(input).toLowerCase())) {
    return undefined;
  }
  if (message === `${label}: Received ${String(received)}`) return label;
  const reason = `${label}: Expected ${String(expected)}`;
  return message === `${reason} but received ${String(received)}` ? reason : undefined;
}

function ofArkType(message: string, issue: Issue & { actual?: unknown; propString?: unknown }): string | undefined {
  // In a predicate, which a union may hold, the app says what is expected.
  if (issue.code === 'predicate' || issue.code === 'union' || issue.code === 'intersection') return undefined;
  const reason = `must be ${String(issue.expected)}`;
  // ArkType 2 puts the path before it, and the value after it.
  return [reason, `${String(issue.propString)} ${reason}`].find(
    (start) => message === start || message === `${start} (was ${String(issue.actual)})`,
  );
}

const fixedMessages = new WeakMap<StandardSchema, Set<unknown>>();

/** The messages that a schema of Zod or Valibot was given as text. */
function fixedMessagesOf(schema: StandardSchema): ReadonlySet<unknown> {
  let messages = fixedMessages.get(schema);
  if (messages) return messages;
  fixedMessages.set(schema, (messages = new Set()));
  const { vendor } = schema['~standard'];
  const parts = new Set<unknown>(vendor === 'zod' ? [schema] : vendor === 'valibot' ? valibotPartsOf(schema) : []);
  for (const part of parts) {
    if (typeof part !== 'object' || part === null || parts.size > MAX_PARTS) continue;
    const { _zod: core, _def: oldDefinition } = part as { _zod?: { def: object }; _def?: object };
    const definition = (core?.def ?? oldDefinition ?? part) as Record<string, unknown>;
    messages.add(definition.message).add(core && resultOf(definition.error));
    for (const { value } of Object.values(Object.getOwnPropertyDescriptors(definition))) parts.add(value);
    // Zod has the keys of an object behind a getter, and zod/v3 behind a function.
    if (core ?? oldDefinition) parts.add(resultOf(definition.shape) ?? definition.shape);
  }
  return messages;
}

/** What `toStandardJsonSchema` wraps shows only while it is being described. */
function valibotPartsOf(schema: StandardSchema): unknown[] {
  const parts: unknown[] = [schema];
  const overrideSchema = ({ valibotSchema }: { valibotSchema: object }): void => void parts.push(valibotSchema);
  const libraryOptions = { errorMode: 'ignore', overrideSchema };
  resultOf(() => schema['~standard'].jsonSchema?.input({ target: 'draft-2020-12', libraryOptions }));
  return parts;
}

/** Calls a function that takes nothing, as which Zod keeps a fixed text. */
function resultOf(give: unknown): unknown {
  try {
    return typeof give === 'function' && give.length === 0 ? (give as () => unknown)() : undefined;
  } catch {
    return undefined;
  }
}
