// Compiled, and not run, beside the types of an api whose schemas are those of Zod, TypeBox and Valibot.
import createClient from 'openapi-fetch';
import type { paths } from './paths.js';

const client = createClient<paths>();

export async function read(): Promise<(string | undefined)[]> {
  const { data: zod } = await client.GET('/zod', { params: { query: { filter: { state: 'open' } } } });
  const { data: typeBox } = await client.GET('/typebox');
  const { data: valibot } = await client.GET('/valibot');
  const { data: pet } = await client.GET('/pet');
  const { data: plain } = await client.GET('/plain');
  if (!zod || !typeBox || !valibot || !pet) return [];
  // @ts-expect-error No map gives links to the children of children.
  void zod.children[0]?.children[0]?._links;
  // @ts-expect-error It may be null.
  void pet.owner.id;
  return [
    zod.at,
    zod._links.self.href,
    zod.children[0]?._links.self.href,
    zod.children[0]?.children[0]?.children[0]?.at,
    typeBox[0]?._links.self.href,
    typeBox[0]?.children[0]?.children[0]?.id,
    valibot.rows[0]?._links.self.href,
    valibot.rows[0]?.children[0]?.id,
    valibot._links?.next?.href,
    pet.kind === 'cat' ? pet.purr : pet.bark,
    pet.owner?._links.self.href,
    typeof plain === 'string' ? plain : undefined,
  ];
}
