import type { Request } from 'express';
import type { Flat, FromSchema } from '../schemas/infer';

type CharsOf<Text> = Text extends `${infer Char}${infer Rest}` ? Char | CharsOf<Rest> : never;

type Delimiter = CharsOf<'/-.:*?(){}@,;~+=!&\\'>;

/** Splits off the name at the start of a text. */
type TakeName<Text, Name extends string = ''> = Text extends `${infer Char}${infer Rest}`
  ? Char extends Delimiter
    ? [Name, Text]
    : TakeName<Rest, `${Name}${Char}`>
  : [Name, ''];

type TakeAnyName<Text> = Text extends `"${infer Name}"${infer Rest}` ? [Name, Rest] : TakeName<Text>;

type SkipPattern<Text> = Text extends `(${string})${infer Rest}` ? Rest : Text;

type Param<Name extends string, Value, Groups> = Groups extends [] ? Record<Name, Value> : Partial<Record<Name, Value>>;

/** Reads the syntax of both Express versions. `Groups` has an item for each `{` that is open. */
type Scan<Path, Groups extends unknown[] = [], Found = unknown> = Path extends `${infer Char}${infer Rest}`
  ? Char extends '\\'
    ? Scan<Rest extends `${string}${infer After}` ? After : '', Groups, Found>
    : Char extends '{'
      ? Scan<Rest, [0, ...Groups], Found>
      : Char extends '}'
        ? Scan<Rest, Groups extends [unknown, ...infer Outer] ? Outer : [], Found>
        : [Char, TakeAnyName<Rest>] extends [':', [infer Name extends string, infer After]]
          ? SkipPattern<After> extends `?${infer Next}`
            ? Scan<Next, Groups, Found & Partial<Record<Name, string>>>
            : Scan<SkipPattern<After>, Groups, Found & Param<Name, string, Groups>>
          : Char extends '*'
            ? TakeAnyName<Rest> extends [infer Name extends string, infer After]
              ? Scan<After, Groups, Found & (Name extends '' ? Record<number, string> : Param<Name, string[], Groups>)>
              : never
            : Scan<Rest, Groups, Found>
  : Flat<Found>;

/** The type of `req.params` for a path. */
export type PathParams<Path> = Path extends string
  ? string extends Path
    ? Request['params']
    : Scan<Path>
  : Request['params'];

type Converted<Constraint, Sent> = Constraint extends 'int'
  ? number
  : Constraint extends 'uuid' | RegExp
    ? Sent
    : FromSchema<Constraint>;

type Own<Path> = string extends keyof PathParams<Path> ? Record<never, never> : PathParams<Path>;

/** The type of `req.valid.params`. A mount's parameter is `unknown` unless the route constrains it. */
export type ConvertedParams<Path, Constraints> = Flat<
  {
    [Name in keyof Own<Path>]: Name extends keyof Constraints
      ? Converted<Constraints[Name], Own<Path>[Name]>
      : Own<Path>[Name];
  } & { -readonly [Name in Exclude<keyof Constraints, keyof Own<Path>>]: Converted<Constraints[Name], string> }
> &
  Record<string, unknown>;
