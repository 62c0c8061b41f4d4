// `allow`: a guard that refuses a request with 403, and hides the links that would be refused.
import type { NextFunction, Request, Response } from 'express';
import { FUNCTION } from '../checks';
import { ADVICE } from '../errors/advice';
import { problem } from '../errors/problems';
import { guardFailed, readAnswer, warnOfGuard } from '../links/urls/guards';
import { paramsOf } from '../links/urls/link-parts';
import { stateOf } from '../request/request-state';
import { refuse } from '../serving/problems';
import type { Feature } from './feature';

export const feature: Feature = {
  rules: { allow: FUNCTION },
  declare({ allow }) {
    if (allow === undefined) return { advice: () => [ADVICE.guardUndefined('allow')] };
    return {
      check: function checkAllow(req: Request, _res: Response, next: NextFunction): void {
        const route = stateOf(req).position.route!;
        let isAllowed: boolean;
        try {
          isAllowed = readAnswer(allow(req, req.valid.params), 'allow', route);
        } catch (error) {
          // Express takes a thrown `undefined` for "go on".
          return next(typeof error === 'object' && error !== null ? error : guardFailed(route, error, 'allow'));
        }
        if (isAllowed) next();
        else refuse(req, problem('Forbidden', 'This request is not allowed.'), next);
      },

      showsLink(context, parts, relation) {
        const { route } = parts.target;
        try {
          return readAnswer(allow(context.origin.req!, paramsOf(context, parts)), 'allow', route);
        } catch (error) {
          return warnOfGuard(context, route, error, 'allow', relation);
        }
      },

      openapi: { problems: { 403: 'The request is not allowed' } },
    };
  },
};
