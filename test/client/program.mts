// Compiled against the types of the api in client-types.test.mjs. Each expected error is a mistake that must be refused.
import { createClient } from 'express-hypermedia/client';
import type { operations } from './api.js';

type Same<A, B> = (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;
/** Compiles only for exactly this type, so not for `any` or `never`. */
declare function is<Expected>(): <Actual>(
  value: Actual,
  ...rest: Same<Expected, Actual> extends true ? [] : [never]
) => void;

const { follow, request, pages } = createClient<operations>({ headers: async () => ({ Authorization: undefined }) });

const { teas, add, any, report, related } = (await follow({ href: '/api', operationId: 'Root' }))._links;
if (!teas || !add || !any || !report || !related?.[0]) throw new Error('A link is missing');

for await (const page of pages(teas, { query: { state: 'open', filter: { tags: ['green'] }, page: null } })) {
  is<number>()((await follow(page._links.self)).total);
  for (const tea of page.items) {
    is<string>()((await request(tea._links.self)).data.name);
    if (tea._links.remove) is<undefined>()(await follow(tea._links.remove));
    // @ts-expect-error: the link may be missing
    await follow(tea._links.remove);
    // @ts-expect-error: no such relation
    await follow(tea._links.delete);
    // @ts-expect-error: no such field
    is<string>()((await follow(tea._links.self)).title);
    // @ts-expect-error: the route takes no query
    await follow(tea._links.self, { query: { state: 'open' } });
    // @ts-expect-error: the route takes no body
    await follow(tea._links.self, { body: { name: 'Sencha' } });
  }
}

// `stock` has a default, so a request may leave it out, and a response has it.
const added = await follow(add, { body: { name: 'Sencha' } });
is<number>()(added.stock);
is<string>()((await follow(added._links.self)).name);
is<string>()(await follow(report));
is<unknown>()(await follow([any].flat()[0]!, { values: { id: 1 }, query: { a: 1 }, body: 1 }));
is<unknown>()(await follow({ href: '/api' }));
is<unknown>()(await createClient().follow(teas));
const either = await follow(related[0]);
is<number>()('total' in either ? either.total : either.id);

// @ts-expect-error: no such operation
await follow({ href: '/api', operationId: 'Rot' });
// @ts-expect-error: no such key
pages(teas, { query: { status: 'open' } });
// @ts-expect-error: no such value
pages(teas, { query: { state: 'opened' } });
// @ts-expect-error: the body is required
await follow(add);
// @ts-expect-error: the wrong type
await follow(add, { body: { name: 1 } });
// @ts-expect-error: no such field
await follow(add, { body: { name: 'Sencha', stok: 1 } });
