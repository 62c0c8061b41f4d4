// Written by `express-hypermedia types`. Run it again when a route changes.
import type { Value } from 'express-hypermedia';

declare module 'express-hypermedia' {
  interface RouteValues {
    CancelOrder: { id: Value };
    CreateCategory: object;
    CreateProduct: object;
    DeleteCategory: { id: Value };
    DeleteProduct: { id: Value };
    GetCategory: { id: Value };
    GetOrder: { id: Value };
    GetProduct: { id: Value };
    ListCategories: object;
    ListOrders: object;
    ListProducts: object;
    OpenApi: object;
    OrderProduct: { id: Value };
    PayOrder: { id: Value };
    Root: object;
    RouteDebugger: object;
    ShipOrder: { id: Value };
    UpdateCategory: { id: Value };
    UpdateProduct: { id: Value };
  }
}
