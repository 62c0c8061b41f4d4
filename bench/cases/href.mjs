// One URL from two values.
import assert from 'node:assert/strict';
import express from 'express';
import NamedRoutes from 'named-routes';
import { compile } from 'path-to-regexp';
import { OURS } from '../measure.mjs';

const handler = (_req, res) => res.end();

const BUILDERS = {
  [OURS]({ hateoas }) {
    const links = hateoas().get('/users/:user/posts/:id', { name: 'GetPost' }, handler).links({ mountPath: '/api' });
    return (values) => links.href('GetPost', values);
  },
  'a template literal'() {
    return ({ user, id }) => `/api/users/${encodeURIComponent(user)}/posts/${encodeURIComponent(id)}`;
  },
  "path-to-regexp's `compile`"() {
    const compiled = compile('/api/users/:user/posts/:id');
    return (values) => compiled(values);
  },
  'named-routes'() {
    const app = express();
    new NamedRoutes().extendExpress(app);
    app.get('/api/users/:user/posts/:id', 'GetPost', handler);
    return (values) => app.namedRoutes.build('GetPost', values);
  },
};

function hrefCase(work, user, goals) {
  // Both values are text, since `compile` takes nothing else.
  const inputs = Array.from({ length: 1024 }, (_, index) => ({ user: user + index, id: `${index * 97}` }));
  const contenderOf = (makeBuilder) => (build) => {
    const hrefOf = makeBuilder(build);
    return {
      output: () => inputs.map((values) => hrefOf(values)),
      run(count) {
        let length = 0;
        for (let call = 0; call < count; call++) length += hrefOf(inputs[call & 1023]).length;
        assert(length > count);
      },
    };
  };
  const contenders = Object.fromEntries(Object.entries(BUILDERS).map(([name, make]) => [name, contenderOf(make)]));
  return { work, goals, batch: 50_000, contenders };
}

export const HREF_CASES = {
  href: hrefCase('`href` with two values', 'alice', { "path-to-regexp's `compile`": 1 }),
  'href-escapes': hrefCase('`href` with a value that needs escapes', 'zoë k/'),
};
