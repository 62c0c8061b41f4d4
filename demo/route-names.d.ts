// Written by `express-hypermedia types`. Run it again, with --strict, when a route changes.
import type { NoValues, Numeric, Value } from 'express-hypermedia';

declare module 'express-hypermedia' {
  interface TypeChecks {
    strict: true;
  }
  interface RouteValues {
    CancelOrder: { id?: Numeric | undefined; version?: string | number | null | undefined };
    CreateCategory: { version?: string | number | null | undefined };
    CreateProduct: { version?: string | number | null | undefined };
    DeleteCategory: { id?: Numeric | undefined; version?: string | number | null | undefined };
    DeleteProduct: { id?: Numeric | undefined; version?: string | number | null | undefined };
    GetCategory: { id?: Numeric | undefined; version?: string | number | null | undefined };
    GetOrder: { id?: Numeric | undefined; version?: string | number | null | undefined };
    GetProduct: { id?: Numeric | undefined; embed?: string | readonly string[] | null | undefined; version?: string | number | null | undefined };
    GetReceipt: { id?: Numeric | undefined; version?: string | number | null | undefined };
    ListCategories: { version?: string | number | null | undefined };
    ListOrders: { version?: string | number | null | undefined; page?: Numeric | null | undefined; size?: Numeric | null | undefined };
    ListProducts: { embed?: string | readonly string[] | null | undefined; version?: string | number | null | undefined; q?: Value | null | undefined; category?: Numeric | null | undefined; page?: Numeric | null | undefined; size?: Numeric | null | undefined };
    OpenApi: { version?: string | number | null | undefined };
    OrderProduct: { id?: Numeric | undefined; version?: string | number | null | undefined };
    PayOrder: { id?: Numeric | undefined; version?: string | number | null | undefined };
    Root: { version?: string | number | null | undefined };
    RouteDebugger: NoValues;
    ShipOrder: { id?: Numeric | undefined; version?: string | number | null | undefined };
    UpdateCategory: { id?: Numeric | undefined; version?: string | number | null | undefined };
    UpdateProduct: { id?: Numeric | undefined; version?: string | number | null | undefined };
  }
  interface RouteParams {
    CancelOrder: { id: number } | { version: string; id: number };
    CreateCategory: object | { version: string };
    CreateProduct: object | { version: string };
    DeleteCategory: { id: number } | { version: string; id: number };
    DeleteProduct: { id: number } | { version: string; id: number };
    GetCategory: { id: number } | { version: string; id: number };
    GetOrder: { id: number } | { version: string; id: number };
    GetProduct: { id: number } | { version: string; id: number };
    GetReceipt: { id: number } | { version: string; id: number };
    ListCategories: object | { version: string };
    ListOrders: object | { version: string };
    ListProducts: object | { version: string };
    OpenApi: { version: string };
    OrderProduct: { id: number } | { version: string; id: number };
    PayOrder: { id: number } | { version: string; id: number };
    Root: object | { version: string };
    RouteDebugger: object;
    ShipOrder: { id: number } | { version: string; id: number };
    UpdateCategory: { id: number } | { version: string; id: number };
    UpdateProduct: { id: number } | { version: string; id: number };
  }
  interface RouteGroups {
    CancelOrder: "CancelOrder" | "DeleteCategory" | "DeleteProduct" | "GetCategory" | "GetOrder" | "GetReceipt" | "OrderProduct" | "PayOrder" | "ShipOrder" | "UpdateCategory" | "UpdateProduct";
    CreateCategory: "CreateCategory" | "CreateProduct" | "ListCategories" | "OpenApi" | "Root";
    GetProduct: "GetProduct";
    ListOrders: "ListOrders";
    ListProducts: "ListProducts";
    RouteDebugger: "RouteDebugger";
  }
}
