import { blogWith } from './blog.mjs';

/** The URL that one entry gives for this data, and the warnings. */
export async function linkOf(entry, data, { at, url } = {}) {
  const blog = blogWith({ links: { it: entry } }, (res) => res.json(data), { at });
  const { body } = await blog.send(url);
  return { href: body._links.it?.href, codes: blog.codes(), message: blog.warnings[0]?.message, api: blog.api };
}
