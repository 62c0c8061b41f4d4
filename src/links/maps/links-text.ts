import { flat } from '../../internals/v8';
import type { Links } from '../../types/link';
import type { LinkContext } from '../context';
import { Frame } from '../urls/frame';
import { createLink, markBuilt } from '../urls/link';
import { build, type ResolvedMap } from './resolved-map';

const TO_HREF = '{"href":"';

/** Writes one map's `,"_links":{…}}`, which ends an object. All the text between two URLs is put together once. */
export class LinksText {
  /** Whether the text says all there is to know of the links, so that `read` can make them from it. */
  readonly isReadable: boolean;
  /** By the relation that was written last, from 1 on: the text that ends it, and the frames of those that follow. */
  readonly #after: { end: string; last: string; frames: (Frame | undefined)[] }[];

  private constructor(readonly map: ResolvedMap) {
    const ends = map.relations.map(({ urlAlone }) =>
      urlAlone ? JSON.stringify({ href: '', ...urlAlone.attributes }).slice(TO_HREF.length) : '',
    );
    this.#after = [',"_links":{', ...ends].map((end) => ({ end, last: flat(end, '}}'), frames: [] }));
    this.isReadable = map.relations.every(({ urlAlone }) => urlAlone);
  }

  static of(map: ResolvedMap): LinksText {
    return (map.text ??= new LinksText(map)) as LinksText;
  }

  /** The links that the map gives this data. */
  write(context: LinkContext, data: object): string {
    const { relations } = this.map;
    let previous = 0;
    let text = '';
    for (let index = 0; index < relations.length; index++) {
      const { name, entry, urlAlone } = relations[index]!;
      const frame = this.#after[previous]!.frames[index] ?? this.#addFrame(previous, index);
      let longer: string | undefined;
      if (urlAlone) {
        longer = urlAlone.url(context, data, frame, text);
      } else {
        const json = JSON.stringify(build(context, data, name, entry)) as string | undefined;
        longer = json && text + frame.before + json;
      }
      if (longer === undefined) continue;
      text = longer;
      previous = index + 1;
    }
    return text + this.#after[previous]!.last;
  }

  /** What `write` gave, as objects. */
  read(text: string): Links {
    const { _links: links } = JSON.parse(`{${text.slice(1)}`) as { _links: Links };
    for (const { name, urlAlone } of this.map.relations) {
      if (!Object.hasOwn(links, name)) continue;
      links[name] = createLink((links[name] as { href: string }).href, urlAlone!.attributes, urlAlone!.target.route);
    }
    return markBuilt(links);
  }

  #addFrame(previous: number, index: number): Frame {
    const { name, urlAlone } = this.map.relations[index]!;
    const { end, frames } = this.#after[previous]!;
    const before = flat(end, previous > 0 ? ',' : '', JSON.stringify(name), ':', urlAlone ? TO_HREF : '');
    return (frames[index] = new Frame(before));
  }
}
