// What the command is given to load: the api of a plan, from one build.
import { createRequire } from 'node:module';
import { assemble } from './assemble.mjs';

const build = createRequire(import.meta.url)(process.env.COMPARE_DIST);

export const { api } = assemble(build, JSON.parse(process.env.COMPARE_PLAN));
