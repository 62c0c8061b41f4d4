// A client of the shop, for Node and for a browser. It knows one URL, and gets each other one from a link.
import { createClient, HttpError } from 'express-hypermedia/client';
import type { operations } from './dist/operations'; // docs/demo.md says how to generate it.

/** The shop leaves out a link to what can't be done, so each link may be missing. */
function offered<Link>(link: Link | undefined, action: string): Link {
  if (link === undefined) throw new Error(`The shop offers no way to ${action}.`);
  return link;
}

/** Lists the products, buys the cheapest, and edits it. `start` is the root of version 2.0. */
export async function goShopping(start: string, say: (line: string) => void): Promise<void> {
  const { follow, pages } = createClient<operations>({ baseUrl: start });
  const root = await follow({ href: start, operationId: 'Root' });

  const products = [];
  for await (const page of pages(offered(root._links.products, 'browse'), { query: { embed: ['category'] } })) {
    const categories = new Set(page._embedded.products.map((product) => product._embedded?.category?.name));
    say(`Page ${page.page} has ${page._embedded.products.length} products, in ${[...categories].join(' and ')}.`);
    products.push(...page._embedded.products);
  }

  const [cheapest] = products.filter(({ inStock }) => inStock).sort((one, other) => one.price - other.price);
  if (!cheapest) return say('Nothing is in stock.');
  const order = await follow(offered(cheapest._links.order, 'order'), { body: { quantity: 2 } });
  const paid = await follow(offered(order._links.pay, 'pay'));
  const receipt = await follow(offered(paid._links.receipt, 'get a receipt'));
  say(`Order ${paid.id} is ${paid.status}: ${receipt.paid} cents for ${receipt.quantity} of ${receipt.productName}.`);

  // The link holds the revision that was read, so it is good for one change.
  const update = offered(cheapest._links.update, 'edit');
  const { name, price, categoryId } = cheapest;
  const body = { name, price, categoryId };
  await follow(update, { body: { ...body, price: price + 50 } });
  try {
    await follow(update, { body });
  } catch (error) {
    if (!(error instanceof HttpError) || error.status !== 412) throw error;
    say(`A second edit got 412: ${error.problem?.detail}`);
    const current = await follow(cheapest._links.self);
    const saved = await follow(offered(current._links.update, 'edit'), { body });
    say(`After reading it again, the price went from ${current.price} back to ${saved.price}.`);
  }
}
