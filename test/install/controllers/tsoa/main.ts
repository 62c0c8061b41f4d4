import { start } from '../server';
import { RegisterRoutes } from './routes';

export { api } from '../server';

start(RegisterRoutes, { parsesBodies: true });
