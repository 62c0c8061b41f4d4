import { type Static, Type } from '@sinclair/typebox';
import { type } from 'arktype';
import { type FromSchema, hateoas, type RouteHandler } from 'express-hypermedia';
import Joi from 'joi';
import * as v from 'valibot';
import { z } from 'zod';
import * as mini from 'zod/mini';
import { z as z3 } from 'zod/v3';

type Same<A, B> = (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;
/** `is<Expected>()(value)` compiles only if the value has exactly that type. */
declare function is<Expected>(): <Actual>(
  value: Actual,
  ...mismatch: Same<Actual, Expected> extends true ? [] : [never]
) => void;
declare function valueOf<const Schema>(schema: Schema): FromSchema<Schema>;

// @ts-expect-error -- the check itself can fail
is<string>()(valueOf({ type: 'number' }));

const api = hateoas();

const zodOptions = {
  params: { id: z.coerce.number(), day: z.string().transform((text) => new Date(text)) },
  query: z.object({ page: z.number().default(1), q: z.string().optional() }),
  body: z.object({ tags: z.string().transform((text) => text.split(',')) }),
};
api.put('/zod/:id/:day', { ...zodOptions, allow: (_req, params) => params.id > params.day.getTime() }, (req) => {
  is<number>()(req.valid.params.id);
  is<Date>()(req.valid.params.day);
  is<string>()(req.params.day);
  is<{ page: number; q?: string | undefined }>()(req.valid.query);
  is<{ tags: string[] }>()(req.valid.body);
});
api.route('/zod/:id/:day').patch(zodOptions, (req) => is<string[]>()(req.valid.body.tags));
export const apart: RouteHandler<typeof zodOptions, '/:id/:day'> = (req) => is<Date>()(req.valid.params.day);
is<{ a: number }>()(valueOf(mini.object({ a: mini._default(mini.number(), 1) })));
is<number>()(valueOf(z3.string().transform(Number)));

const vDate = v.pipe(
  v.string(),
  v.transform((text) => new Date(text)),
);
api.put(
  '/valibot/:day',
  { params: { day: vDate }, query: v.object({ page: v.optional(v.number(), 1) }), body: v.object({ at: vDate }) },
  (req) => {
    is<Date>()(req.valid.params.day);
    is<{ page: number }>()(req.valid.query);
    is<{ at: Date }>()(req.valid.body);
  },
);

api.put(
  '/arktype/:id',
  {
    params: { id: type('string.integer.parse') },
    query: type({ page: 'number = 1' }),
    body: type({ at: 'string.date.parse' }),
  },
  (req) => {
    is<number>()(req.valid.params.id);
    is<{ page: number }>()(req.valid.query);
    is<{ at: Date }>()(req.valid.body);
  },
);

api.put(
  '/joi/:id/:day',
  {
    params: { id: Joi.number(), day: Joi.date() },
    query: Joi.object<{ page: number }>({ page: Joi.number().default(1) }),
    body: Joi.object<{ at: Date }>({ at: Joi.date().required() }),
  },
  (req) => {
    is<number>()(req.valid.params.id);
    is<Date>()(req.valid.params.day);
    is<{ page: number }>()(req.valid.query);
    is<{ at: Date }>()(req.valid.body);
  },
);

// Its type says only that it is some JSON Schema.
const described = type({ name: 'string' }).toJsonSchema();
api.put('/described/:id', { params: { id: described }, query: described, body: described }, (req) => {
  is<unknown>()(req.valid.params.id);
  is<unknown>()(req.valid.query);
  is<unknown>()(req.valid.body);
});

const box = Type.Object({ name: Type.String() });
is<Static<typeof box>>()(valueOf(box));

const named = { type: 'object', required: ['name'], properties: { name: { type: 'string' } } } as const;
is<string | null>()(valueOf({ type: 'string', nullable: true }));
is<string>()(valueOf({ type: 'string', nullable: false }));
is<{ name: string } | null>()(valueOf({ allOf: [named], nullable: true }));
is<{ name: string } | null>()(valueOf({ $ref: '#/$defs/named', nullable: true, $defs: { named } }));
is<(number | null)[]>()(valueOf({ type: 'array', items: { type: 'integer', nullable: true } }));
is<'a' | null>()(valueOf({ enum: ['a'], nullable: true }));
// Beside a type, an enum must list null itself.
is<'a'>()(valueOf({ type: 'string', enum: ['a'], nullable: true }));
is<number>()(valueOf({ $id: 'urn:query', $ref: 'urn:query#/$defs/n', $defs: { n: { type: 'integer' } } }));

const tree = {
  type: 'object',
  required: ['id', 'kids'],
  properties: { id: { type: 'integer' }, kids: { type: 'array', items: { $ref: '#' } } },
} as const;
is<number>()(valueOf(tree).kids[0].kids[0].id);
