import type { Response } from 'express';
import { type LinkMap, problemSchema, Router, sendProblem } from 'express-hypermedia';
import { cents, integer, listOf, notFound, objectOf, pageFields, pageLinks, paging, routerById, text } from './common';
import { isStaff } from './staff';
import { type Order, orders, products } from './store';

/** Both the links and the handlers follow this table. */
const TRANSITIONS = {
  pay: { from: 'pending', to: 'paid' },
  cancel: { from: 'pending', to: 'cancelled' },
  ship: { from: 'paid', to: 'shipped' },
} as const;

type Transition = keyof typeof TRANSITIONS;

const offers = (transition: Transition) => (order: Order) => order.status === TRANSITIONS[transition].from;

const isPaid = (order: Order): boolean => order.status === 'paid' || order.status === 'shipped';

const links: LinkMap<Order> = {
  self: 'GetOrder',
  product: { route: 'GetProduct', fields: { id: 'productId' } },
  collection: 'ListOrders',
  pay: { route: 'PayOrder', when: offers('pay') },
  cancel: { route: 'CancelOrder', when: offers('cancel') },
  ship: { route: 'ShipOrder', when: offers('ship') },
  // Anyone may read an order, and whoever sees this link can use it. So it goes only to the payer and to staff.
  receipt: { route: 'GetReceipt', when: isPaid, visible: (req) => req.routeName === 'PayOrder' || isStaff(req) },
};

function move(res: Response, id: number, transition: Transition): void {
  const { from, to } = TRANSITIONS[transition];
  const isMoved = orders.move(id, from, to);
  const order = orders.find(id);
  if (!order) notFound(res);
  else if (isMoved) res.resource(order);
  else sendProblem(res, 409, { detail: `The order is ${order.status}, and "${transition}" needs it to be ${from}.` });
}

const schema = {
  $id: 'Order',
  ...objectOf({
    id: integer,
    productId: { type: ['integer', 'null'], description: 'null once the product is deleted' },
    productName: text,
    quantity: integer,
    total: cents,
    status: { ...text, enum: ['pending', 'paid', 'shipped', 'cancelled'] },
  }),
};

/** The options that the three transitions share. */
const ofTransition = { links, response: { 200: schema, 409: problemSchema } };

const query = { type: 'object', properties: paging } as const;

const body = {
  type: 'object',
  properties: { quantity: { type: 'integer', title: 'Quantity', minimum: 1, maximum: 99, default: 1 } },
} as const;

const ofProduct = routerById();
const oneOrder = routerById();

export const orderRoutes = Router({ openapi: { tags: ['Orders'] } })
  .use('/products/:id', ofProduct)
  .use('/orders/:id', oneOrder);

ofProduct.post(
  '/orders',
  { name: 'OrderProduct', title: 'Order it', body, links, response: { 201: schema, 409: problemSchema } },
  (req, res) => {
    const product = products.find(req.valid.params.id);
    if (!product) return notFound(res);
    if (!product.inStock) return sendProblem(res, 409, { detail: 'The product is out of stock.' });
    const id = orders.add(product, req.valid.body.quantity);
    res.createdAtRoute('GetOrder', { id }, orders.find(id));
  },
);

orderRoutes.get(
  '/orders',
  {
    name: 'ListOrders',
    title: 'Orders',
    query,
    links: { self: 'ListOrders', up: 'Root' },
    linksAt: { '_embedded.orders': links },
    paging: pageLinks,
    response: { 200: listOf('orders', schema, pageFields) },
  },
  (req, res) => {
    const { page, size } = req.valid.query;
    const { rows, total } = orders.list({ page, size });
    res.resource({ page, size, total }, undefined, { orders: rows });
  },
);

oneOrder.get(
  '/',
  { name: 'GetOrder', links, response: { 200: schema }, openapi: { summary: 'An order' } },
  (req, res) => {
    const order = orders.find(req.valid.params.id);
    if (!order) return notFound(res);
    res.resource(order);
  },
);

oneOrder.post('/pay', { name: 'PayOrder', title: 'Pay', ...ofTransition }, (req, res) =>
  move(res, req.valid.params.id, 'pay'),
);
oneOrder.post('/cancel', { name: 'CancelOrder', title: 'Cancel', ...ofTransition }, (req, res) =>
  move(res, req.valid.params.id, 'cancel'),
);
oneOrder.post(
  '/ship',
  { name: 'ShipOrder', title: 'Ship', ...ofTransition, allow: isStaff, openapi: { security: [{ staffToken: [] }] } },
  (req, res) => move(res, req.valid.params.id, 'ship'),
);

oneOrder.get(
  '/receipt',
  {
    name: 'GetReceipt',
    title: 'Receipt',
    signed: { expiresIn: 24 * 60 * 60 },
    links: { order: { route: 'GetOrder', fields: { id: 'orderId' } } },
    response: {
      200: { $id: 'Receipt', ...objectOf({ orderId: integer, productName: text, quantity: integer, paid: cents }) },
    },
  },
  (req, res) => {
    const order = orders.find(req.valid.params.id);
    if (!order || !isPaid(order)) return notFound(res);
    const { id, productName, quantity, total } = order;
    res.set('Cache-Control', 'no-store').resource({ orderId: id, productName, quantity, paid: total });
  },
);
