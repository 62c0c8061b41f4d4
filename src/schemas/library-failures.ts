// Turns a library's issues into failures. Valibot and Joi quote the value in their messages, a password too.
import { wordingWithoutValue } from './library-wording';
import { type Failure, MAX_DEPTH } from './limits';
import { type Issue, pathOf, type StandardSchema } from './standard';

const MAX_MESSAGE_LENGTH = 200;
/** A long value is known by its start, as a message may cut it short. */
const VALUE_START_LENGTH = 16;
/** Shorter text is part of many words, so it counts only where it stands alone. */
const SHORT_VALUE_LENGTH = 4;
/** How many values are looked for in all of a request's messages. Later messages are not shown. */
const MAX_COMPARISONS = 20_000;

/** The failures, made only as far as they are read. */
export function* failuresOfIssues(schema: StandardSchema, issues: Iterable<Issue>, input: unknown): Generator<Failure> {
  const budget = { comparisons: MAX_COMPARISONS };
  for (const issue of issues) {
    const path = pathOf(issue);
    if (issue.code === 'unrecognized_keys' && issue.keys) {
      // Zod names them all in one issue of their object. A client needs the field.
      const detail = issue.keys.length === 1 ? shorten(String(issue.message)) : 'is not allowed';
      for (const key of issue.keys) yield { path: [...path, key], detail };
    } else {
      yield { path, detail: detailOf(issue, valueAt(input, path), schema, budget) };
    }
  }
}

/** An issue's message, or as much of it as is known not to come from the value. */
export function detailOf(
  issue: Issue,
  value: unknown,
  schema?: StandardSchema,
  budget = { comparisons: MAX_COMPARISONS },
): string {
  const message = String(issue.message);
  const last = issue.path?.at(-1);
  const values = [value, typeof last === 'object' && last.origin === 'key' ? undefined : issue.input];
  const shown = message.slice(0, MAX_MESSAGE_LENGTH + 2 * VALUE_START_LENGTH).toLowerCase();
  const mayQuote = values.some((one) => !isFieldName(one, issue) && quotesValue(shown, one, 0, budget));
  return shorten((mayQuote ? schema && wordingWithoutValue(schema, issue) : message) || 'is not valid');
}

/** "Password is too short" names the field, and does not quote the value `password`. */
function isFieldName(value: unknown, issue: Issue): boolean {
  if (typeof value !== 'string' || String(issue.message).includes(value.trim())) return false;
  return (pathOf(issue).at(-1) ?? '').toLowerCase().includes(value.toLowerCase());
}

function shorten(message: string): string {
  return message.length > MAX_MESSAGE_LENGTH ? `${message.slice(0, MAX_MESSAGE_LENGTH - 1).toWellFormed()}…` : message;
}

function valueAt(input: unknown, path: readonly string[]): unknown {
  let value = input;
  for (const step of path) {
    if (typeof value !== 'object' || value === null || !Object.hasOwn(value, step)) return undefined;
    value = (value as Record<string, unknown>)[step];
  }
  return value;
}

/** Whether a message, in lower case, holds a value or anything within it. */
function quotesValue(message: string, value: unknown, depth: number, budget: { comparisons: number }): boolean {
  if (value === undefined || value === null) return false;
  if (budget.comparisons-- <= 0 || depth > MAX_DEPTH) return true;
  if (typeof value === 'object') {
    return Object.values(value).some((item) => quotesValue(message, item, depth + 1, budget));
  }
  const text = String(value).trim().slice(0, VALUE_START_LENGTH).toLowerCase();
  if (text === '') return false;
  const spellings = [text, JSON.stringify(text).slice(1, -1)];
  if (text.length >= SHORT_VALUE_LENGTH) return spellings.some((one) => message.includes(one));
  // "at most 2 items" does not repeat the list [1, 2, 3].
  if (depth > 0) {
    return spellings.some((one) => [`"${one}"`, `:${one}`, `[${one}`].some((json) => message.includes(json)));
  }
  return spellings.some((one) => standsAlone(one, message));
}

function standsAlone(text: string, message: string): boolean {
  const isInWord = (index: number): boolean => /[\p{L}\p{N}]/u.test(message[index] ?? '');
  for (let at = message.indexOf(text); at >= 0; at = message.indexOf(text, at + 1)) {
    if (!isInWord(at - 1) && !isInWord(at + text.length)) return true;
  }
  return false;
}
