// `embed`: a client asks for related resources, and gets them in one response.
import type { NextFunction, Request, Response } from 'express';
import { invalidOption } from '../../checks';
import type { Problem } from '../../errors/problems';
import { setSender } from '../../response/senders';
import { refuse } from '../../serving/problems';
import type { Feature } from '../feature';
import { adviceOn } from './advice';
import { configure } from './limits';
import { isOwnKey, KEY, pathsOf, readAsked, treeOf } from './relations';
import { sendWhole } from './send-whole';

const isPath = (path: unknown): boolean => typeof path === 'string' && /^[^\s.,]+(?:\.[^\s.,]+)*$/.test(path);

export const feature: Feature = {
  rules: {
    embed: [
      (value) => Array.isArray(value) && value.length > 0 && Array.from(value).every(isPath),
      "an array of relations, such as ['author', 'author.company']",
    ],
  },
  configure,
  declare({ embed }, method, where) {
    if (embed === undefined) return {};
    if (method !== 'GET') throw invalidOption(where, '"embed" is for a GET route. Move it to the one that reads this.');
    const offered = treeOf(embed);
    const allowed = new Set(pathsOf(offered));
    const refusals = new WeakMap<Request, Problem>();

    return {
      enter(state) {
        const { req, res, position } = state;
        // The outer request says what a part embeds.
        if (req.embeddedIn !== undefined) return;
        const asked = readAsked(req.url, allowed);
        if (!(asked instanceof Set)) return void refusals.set(req, asked);
        if (asked.size === 0) return;
        setSender(res, {
          takes: (now) => now.position.route === position.route,
          send: (now, linked) => sendWhole(now, linked, treeOf(asked)),
        });
      },

      check: function checkEmbed(req: Request, _res: Response, next: NextFunction): void {
        const refusal = refusals.get(req);
        if (refusal) refuse(req, refusal, next);
        else next();
      },

      ownsQueryKey: isOwnKey,

      openapi: {
        parameters: [
          {
            name: KEY,
            in: 'query',
            description: 'The relations whose resources to put in `_embedded`',
            schema: { type: 'array', items: { type: 'string', enum: [...allowed] } },
          },
        ],
        problems: { 400: 'The request is malformed' },
        embeds: offered,
      },

      advice: (route, table) => adviceOn(table, route, offered),
    };
  },
};
