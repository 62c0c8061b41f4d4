// The names by which a link map reads the fields of its data.

type Scalar = string | number | bigint | boolean | symbol | null | undefined;
type Method = (...args: never) => unknown;

/** Data whose type does not say which fields it has, such as `any`, `object` or a `Record`. */
type IsOpen<Data> = [keyof Data] extends [never] ? true : string extends keyof Data ? true : false;

/** The dotted names of the fields that may hold a `Wanted`, as far down as `Depth` is long. */
type Paths<Data, Wanted, Depth> = Data extends Scalar | Method | Date
  ? never
  : Data extends readonly unknown[]
    ? (number extends Wanted ? 'length' : never) | `${number}` | `${number}.${string}`
    : IsOpen<Data> extends true
      ? string
      : { [Key in keyof Data & string]: PathsAt<Key, Data[Key], Wanted, Depth> }[keyof Data & string];

type PathsAt<Key extends string, Field, Wanted, Depth> =
  | (unknown extends Field ? Key : Field extends Method ? never : Field extends Wanted ? Key : never)
  | (Depth extends [unknown, ...infer Rest] ? `${Key}.${Paths<Field, Wanted, Rest>}` : never);

// Models refer to each other, so that their names have no end. One of four parts or more is taken on trust.
type Checked = [unknown, unknown];
type Unchecked = `${string}.${string}.${string}.${string}`;

/** The name of a field of the data. It may be dotted. */
export type FieldOf<Data> = (keyof Data & string) | Paths<Data, unknown, Checked> | Unchecked;

/** The name of a field of the data that holds an array. It may be dotted. */
export type ArrayFieldOf<Data> = Paths<Data, readonly unknown[], Checked> | Unchecked;

type Items<Data, Depth> = Data extends Scalar | Method | Date
  ? never
  : Data extends readonly (infer Item)[]
    ? Exclude<Item, Scalar | Date>
    : Depth extends [unknown, ...infer Rest]
      ? { [Key in keyof Data]-?: unknown extends Data[Key] ? never : Items<Data[Key], Rest> }[keyof Data]
      : never;

/** The objects in the data's arrays. Under `each`, one of them is the data for a link. */
export type ItemOf<Data> = unknown extends Data ? never : Items<Data, [unknown, ...Checked]>;
