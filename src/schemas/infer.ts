/**
 * The type of a value that has passed a schema: an `as const` one, TypeBox's, or the output of a library's, such as Zod's.
 * @example
 * const body = { type: 'array', items: { type: 'string', nullable: true } } as const;
 * type Names = FromSchema<typeof body>; // (string | null)[]
 */
export type FromSchema<Schema> = Schema extends unknown ? Output<Schema, Schema> : never;

/** The same for a response, which nothing checks on its way: no default is filled in, and other keys stay. */
export type FromResponseSchema<Schema> = Schema extends unknown ? Output<Schema, Schema & OfResponse> : never;

type OfResponse = { '~response': true };

type Output<Schema, Root> = Schema extends { static: infer Static; params: unknown[] }
  ? Static
  : Schema extends { '~standard': { types?: { output: infer Result } | undefined } }
    ? Result
    : Infer<Schema, Root>;

type Infer<Schema, Root> = Schema extends { nullable: true }
  ? OfKeywords<Schema, Root> | (Schema extends ListsItsValues ? never : null)
  : OfKeywords<Schema, Root>;

/** OpenAPI 3.0.3: an `enum` beside the `type` must list null itself. */
type ListsItsValues = { type: unknown } & ({ enum: unknown } | { const: unknown });

type OfKeywords<Schema, Root> = Schema extends { $ref: infer Ref }
  ? Infer<Referred<WithoutId<Ref, Root>, Root>, Root>
  : Schema extends { const: infer Value }
    ? Value
    : Schema extends { enum: readonly (infer Value)[] }
      ? Value
      : OfType<Schema, Root> & OfUnion<Schema, Root> & OfAll<Schema, Root>;

type WithoutId<Ref, Root> = Root extends { $id: infer Id extends string }
  ? Ref extends Id
    ? '#'
    : Ref extends `${Id}#${infer Pointer}`
      ? `#${Pointer}`
      : Ref
  : Ref;

type Referred<Ref, Root> = Ref extends '#'
  ? Root
  : Ref extends `#/${infer Section extends keyof Root & string}/${infer Name}`
    ? Root[Section][Name & keyof Root[Section]]
    : unknown;

type OfType<Schema, Root> = Schema extends { type: infer Name }
  ? Named<Name extends readonly (infer One)[] ? One : Name, Schema, Root>
  : Schema extends { properties: object }
    ? OfObject<Schema, Root>
    : unknown;

type Scalars = {
  string: string;
  number: number;
  integer: number;
  boolean: boolean;
  null: null;
};

type Named<Name, Schema, Root> = Name extends keyof Scalars
  ? Scalars[Name]
  : Name extends 'array'
    ? Schema extends { items: infer Item }
      ? Infer<Item, Root>[]
      : unknown[]
    : Name extends 'object'
      ? OfObject<Schema, Root>
      : unknown;

// A type for any JSON Schema, such as ArkType's, is among its own forms, and would be followed for ever.
type OfUnion<Schema, Root> = Schema extends { anyOf: readonly (infer One)[] } | { oneOf: readonly (infer One)[] }
  ? Schema extends One
    ? unknown
    : Infer<One, Root>
  : unknown;

type OfAll<Schema, Root> = Schema extends { allOf: readonly [infer First, ...infer Rest] }
  ? Infer<First, Root> & OfAll<{ allOf: Rest }, Root>
  : unknown;

type Defaulted<Properties> = {
  [Key in keyof Properties]: Properties[Key] extends { default: unknown } ? Key : never;
}[keyof Properties];

type Present<Schema, Properties, Root> =
  | (Schema extends { required: readonly (infer Key)[] } ? (string extends Key ? never : Key) : never)
  | (Root extends OfResponse ? never : Defaulted<Properties>);

type OtherKeys<Schema, Root> = [Schema, Root] extends [{ additionalProperties: true | object }, OfResponse]
  ? Record<string, unknown>
  : unknown;

type OfObject<Schema, Root> = Schema extends { properties: infer Properties }
  ? Flat<
      {
        -readonly [Key in keyof Properties as Key & Present<Schema, Properties, Root>]: Infer<Properties[Key], Root>;
      } & {
        -readonly [Key in keyof Properties as Exclude<Key, Present<Schema, Properties, Root>>]?: Infer<
          Properties[Key],
          Root
        >;
      } & OtherKeys<Schema, Root>
    >
  : Record<string, Schema extends { additionalProperties: infer Value } ? Infer<Value, Root> : unknown>;

/** An intersection as one object, which is what an editor then shows. */
export type Flat<T> = { [Key in keyof T]: T[Key] } & {};
