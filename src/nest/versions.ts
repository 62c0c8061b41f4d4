// Nest's versions as the labels of the route table. Nest's own filter says which one a request has.
import { type HttpServer, VERSION_NEUTRAL, type VersioningOptions, VersioningType } from '@nestjs/common';
import type { Request, Response } from 'express';
import { listOf } from '../lists';
import { NO_LABEL } from '../versions/version';
import type { Labels } from '../versions/versioning';

export type NestVersion = NonNullable<VersioningOptions['defaultVersion']>;

export function labelsOf(options: VersioningOptions | undefined): Labels {
  if (options === undefined || options.type === VersioningType.URI) return { in: 'path' };
  if (options.type === VersioningType.HEADER) return { in: 'headers', header: options.header };
  if (options.type === VersioningType.MEDIA_TYPE) return { in: 'headers', mediaType: options.key.replace(/=$/, '') };
  return { in: 'headers' };
}

/** For each path that Nest makes of a method's: the version that it is made from, and the labels that it serves. */
export function versionsByPath(
  version: NestVersion | undefined,
  options: VersioningOptions | undefined,
): { version?: string; labels: string[] | undefined }[] {
  if (!version || options === undefined || version === VERSION_NEUTRAL) return [{ labels: undefined }];
  const all = listOf<string | typeof VERSION_NEUTRAL>(version);
  if (options.type === VersioningType.URI) {
    return all.map((one) => (one === VERSION_NEUTRAL ? { labels: undefined } : { version: one, labels: [one] }));
  }
  // In an array, VERSION_NEUTRAL takes only a request that names no version.
  return [{ labels: all.map((one) => (one === VERSION_NEUTRAL ? NO_LABEL : one)) }];
}

/** The first of `labels` that the request has. It may have several, if an extractor gives an array. */
export type LabelReader = (req: Request, res: Response) => string | undefined;

export function labelReader(adapter: HttpServer, options: VersioningOptions, labels: readonly string[]): LabelReader {
  let hasPassed = false;
  const pass = (): void => void (hasPassed = true);
  const skip = (): void => undefined;
  const filters = labels.map((label) => {
    const filter = adapter.applyVersionFilter(pass, label === NO_LABEL ? [VERSION_NEUTRAL] : [label], options);
    return { label, filter };
  });
  return (req, res) => {
    hasPassed = false;
    try {
      return filters.find(({ filter }) => (filter(req, res, skip), hasPassed))?.label;
    } catch {
      return undefined; // Where Nest asks the extractor too, it meets the same error.
    }
  };
}
