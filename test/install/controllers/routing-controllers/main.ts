import 'reflect-metadata';
import { type Action, useExpressServer } from 'routing-controllers';
import { start } from '../server';
import { note } from '../shop';
import { OthersController, TeasController } from './teas.controller';

export { api } from '../server';

const authorizationChecker = ({ request }: Action) => note(request, 'framework') && Boolean(request.get('X-User'));
const options = { controllers: [TeasController, OthersController], authorizationChecker, development: false };

start((router) => useExpressServer(router, options), { parsesBodies: false });
