// The results of 273a2b5 that were wrong, and changes that mean nothing to a client.
// `covers` gets one difference, as ../differences.mjs describes it, with its `plan`
// and `answerIn(plan)`, which gives the newer build's answer to the same request in a changed app.
import { isDeepStrictEqual } from 'node:util';
import { CONSTRAINTS, REPLACERS, WRAPPERS } from '../apps/parts.mjs';
import { parsed } from '../differences.mjs';

const squeezed = (line) => String(line).replaceAll(/ +/g, ' ');
const valueAt = (text, path) => path.reduce((value, key) => value?.[key], parsed(text));
const mentions = (value, pattern) => pattern.test(JSON.stringify(value) ?? '');
const wrappersOf = (plan) => [...(plan.before ?? []), ...(plan.inside ?? [])];
const wrapsJson = (name) => WRAPPERS[name][0] === 'json';
const isNotice = ({ part }) => part === 'warning' || part === 'finding';
const isNewWarning = ({ part, was, is }, pattern) => part === 'warning' && was === undefined && pattern.test(is);

/** Advice is a warning. As a finding it would stop an app that calls `verify({ strict: true })`. */
const isNewAdvice = (difference, code, pattern) =>
  /verify|check/.test(difference.subject) && isNewWarning(difference, pattern) && difference.is.includes(code);

/** The objects within a part of a plan, at any depth. */
const objectsIn = (value) =>
  typeof value === 'object' && value ? [value, ...Object.values(value).flatMap(objectsIn)] : [];

/** Whether the route's answer uses a map that gives the field `id` to another parameter. `Location` uses its target's. */
function givesIdAway({ plan, route }) {
  const targets = plan.routes.filter(({ fullName, name }) => name && (fullName ?? name) === route?.send?.call?.route);
  const givesAway = ({ fields }) => fields && fields.id !== 'id' && Object.values(fields).includes('id');
  return objectsIn([route, targets]).some(givesAway);
}

/** The paths beneath `/items/:id` in a text, where that `:id` is not the request's own. */
function foreignItemsIn(text, { url }) {
  const own = /\/items\/([^/?]+)/.exec(url)?.[1];
  return [...(JSON.stringify(text) ?? '').matchAll(/\/items\/([^/?#"\\<>]+)/g)].filter(([, id]) => id !== own);
}

const withoutValue = (warning) => warning.replace(/"id" is .*?, which/, '');
const sortedList = (text) => String(text?.split(', ').sort());
const methodsOf = ({ headers }) => headers.Allow?.split(/, ?/) ?? [];

export const intended = [
  {
    result: "A field that `fields` gives to another parameter does not fill its parent's :id. The link is left out.",
    covers(difference) {
      const { subject, part, path, was, is, old, now, request } = difference;
      if (subject !== 'response' || !givesIdAway(difference)) return false;
      if (part === 'warning') {
        if (/^AMBIGUOUS_VALUE: .*"fields" gives the data's "id".*inherit/.test(is)) return true;
        // Nothing more is said of a link that is left out. What is said only once may then come with a later request.
        return (
          /^(?!AMBIGUOUS.*is in both)[^"]*"(allow" of "|visible.*")?(s\.)?(\w*Item|\w*Parts?)"/.test(was ?? is) &&
          (!was || !is || withoutValue(was) === withoutValue(is))
        );
      }
      const wentWith = (before, after) =>
        foreignItemsIn(after, request).length < foreignItemsIn(before, request).length;
      if (path[0] === 'Location') return is === undefined && wentWith(was, is);
      // Paging or the request supplies the self that the map now lacks.
      const withoutSelf = (keys) => String(keys.filter((key) => key !== 'self'));
      if (path.at(-1) === '(order of keys)') return withoutSelf(was) === withoutSelf(is);
      if (!wentWith(old.body, now.body)) {
        const linesOf = ({ body }) => String(body.match(/<dt>.*?<\/dt><dd><a .*/g)?.sort());
        return part === 'body' && /<dt>.*<a /.test(was ?? is) && linesOf(old) === linesOf(now);
      }
      // A format declines a resource that has nothing left for it.
      if (
        /hal-forms|uri-list/.test(old.headers['Content-Type']) &&
        old.headers['Content-Type'] !== now.headers['Content-Type']
      ) {
        return part !== 'status';
      }
      return (
        part === 'body' &&
        (parsed(now.body) === undefined ||
          wentWith(was, is) ||
          path.includes('self') ||
          (is ?? valueAt(now.body, path.slice(0, -1)))?.rel?.[0] === 'self')
      );
    },
  },
  {
    result: "Nor does any other field: given to :tenant, ownerId does not also fill the path's :ownerId.",
    covers({ part, path, was, is, route, plan }) {
      if (
        !objectsIn(route?.send?.call ? plan.routes : (route ?? plan.routes)).some(
          ({ fields }) => fields?.tenant === 'ownerId' && !fields.ownerId,
        )
      ) {
        return false;
      }
      if (part === 'warning') return /AMBIGUOUS_VALUE.*"fields" gives the data's "ownerId" to ":tenant"/.test(is);
      return (
        part === 'body' && path.length > 0 && is === undefined && mentions(was, /\/t\/([^/]+)\/(store\/)?owners\/\1/)
      );
    },
  },
  {
    result: 'A json replacer does not change where the links go beneath a wrapper of res.json within the api.',
    async covers({ subject, plan, now, answerIn }) {
      const { 'json replacer': name, ...settings } = plan.settings ?? {};
      if (subject !== 'response' || typeof REPLACERS[name] !== 'function' || !plan.inside?.some(wrapsJson)) {
        return false;
      }
      const plain = await answerIn({ ...plan, settings });
      const essentials = ({ status, headers: { ETag, 'Content-Length': length, ...headers }, warnings }) => [
        status,
        headers,
        warnings,
      ];
      const body = parsed(plain.body);
      return (
        isDeepStrictEqual(essentials(now), essentials(plain)) &&
        (body === undefined
          ? now.body === plain.body
          : JSON.stringify(body, REPLACERS[name]) === JSON.stringify(parsed(now.body)))
      );
    },
  },
  {
    result: 'res.resource may warn of its own links before it refuses an embedded item.',
    covers: (difference) =>
      isNewWarning(difference, /This is the link/) &&
      /^INVALID_RESOURCE: What is embedded/.test(difference.old.body) &&
      difference.old.body === difference.now.body,
  },
  {
    result: "verify() advises on a map whose id would fill another resource's :id.",
    covers: (difference) =>
      isNewAdvice(difference, 'AMBIGUOUS_VALUE', /"fields" gives the data's "id"|the data's "id" fills both/),
  },
  {
    result:
      "verify() advises on a key of fields or values that is nearly a parameter, or that the target's query drops.",
    covers: (difference) =>
      isNewAdvice(
        difference,
        'OPTION_UNUSED',
        /"\w+" in "(fields|values)" (is no path parameter, so it )?goes to the query/,
      ),
  },
  {
    result: 'verify() advises on an entry that leads back into an earlier version.',
    covers: (difference) => isNewAdvice(difference, 'UNKNOWN_VERSION', /leads back into/),
  },
  {
    result: 'verify() advises on a versioned route that shares its path with a neutral one.',
    covers: (difference) =>
      isNewAdvice(difference, 'UNKNOWN_VERSION', /hateoas\({ version: '[\d.]+\+' }\)/) && !difference.plan.api?.version,
  },
  {
    result: "A child's map beneath its parent's path is told to inherit the parent's id.",
    covers: ({ was, is, ...difference }) =>
      isNotice(difference) &&
      /AMBIGUOUS_VALUE: .*is in both/.test(was) &&
      is ===
        was.replace(
          /Say which field it is with "fields": .*?} }\./,
          "If it is the one in the request's path, write inherit: ['id'].",
        ),
  },
  {
    result: "A warning does not offer, for a missing value, the field that fills the map's self.",
    covers: ({ part, was, is }) =>
      part === 'warning' && /^MISSING_VALUE.*inherit/.test(is) && is === was?.replace(/If "id" holds it, .*?}\. /, ''),
  },
  {
    result: 'A map on an envelope is told to use linksAt.',
    covers: ({ part, was, is }) =>
      part === 'warning' &&
      /^MISSING_VALUE/.test(was) &&
      /write linksAt/.test(is) &&
      was.split('. ')[0] === is.split('. ')[0],
  },
  {
    result: 'The Link header escapes what a URI reference may not hold.',
    covers: ({ part, path, was, is }) =>
      part === 'header' &&
      path[0] === 'Link' &&
      is === was?.replaceAll(/<.*?>/g, (uri) => uri.replaceAll(/[{|}[\]]/g, encodeURIComponent)),
  },
  {
    result: 'JSON that goes out past the link map warns LINKS_UNUSED.',
    covers: (difference) =>
      isNewWarning(difference, /^LINKS_UNUSED: .*without the route's res.json/) &&
      ['jsonp', 'string'].includes(difference.route?.send.by),
  },
  {
    result: 'A linksAt whose path goes wrong after its first key warns LINKS_UNUSED.',
    covers: (difference) =>
      isNewWarning(difference, /^LINKS_UNUSED: /) && 'data.itme' in (difference.route?.linksAt ?? {}),
  },
  {
    result: "Dropping the data's own _embedded is warned of.",
    covers: (difference) =>
      isNewWarning(difference, /^EMBEDDED_DROPPED: /) && mentions(difference.route?.send, /"_embedded"/),
  },
  {
    result: 'A wrapper of res.json that hides a field by its class still hides it where there are links.',
    covers: ({ part, path, is, plan }) =>
      part === 'body' && path.at(-1) === 'secret' && is === undefined && wrappersOf(plan).includes('serialize'),
  },
  {
    result: "A wrapper of res.json beside a format that it can't filter is warned of.",
    covers: (difference) =>
      isNewWarning(difference, /^WRAPPER_BYPASSED: /) &&
      wrappersOf(difference.plan).some(wrapsJson) &&
      difference.plan.api.formats.some((name) => name !== 'hal'),
  },
  {
    result: 'A json replacer meets each value once.',
    covers({ part, path, was, is, plan }) {
      if (part !== 'body' || plan.settings?.['json replacer'] !== 'euros') return false;
      if (path.at(-1) === 'price') return [10, 0.05].includes(is) && was < is;
      // On the explorer's page, the prices of 5 and 1000 cents.
      const once = (line) =>
        line.replaceAll(/(price\W.{0,30}?)(0\.0005|0\.1)\b/g, (_, key, price) => key + price * 100);
      return path.length === 0 && typeof was === 'string' && once(was) === is;
    },
  },
  {
    result: 'OPTIONS in a version that does not serve the path gets the problem that GET gets.',
    covers: ({ request, old, now }) =>
      request?.method === 'OPTIONS' &&
      old.body === 'Not found' &&
      /problem/.test(now.headers['Content-Type']) &&
      Object.keys(now.headers).some((name) => /^api-.*-versions$/.test(name)),
  },
  {
    result: 'The 404 after a versioned route has called next() varies as its 200 would.',
    covers: ({ part, path, was, is, route, now }) =>
      part === 'header' &&
      path[0] === 'Vary' &&
      route?.send.by === 'next' &&
      now.status === 404 &&
      is?.includes(was ?? ''),
  },
  {
    result: 'Allow leaves out a method whose constraint the path fails.',
    covers({ request, old, now, plan, part }) {
      if (request?.method !== 'OPTIONS' || isNotice({ part })) return false;
      const gone = methodsOf(old).filter((method) => !methodsOf(now).includes(method));
      const isConstrained = (method) =>
        plan.routes.some(
          (route) => route.params in CONSTRAINTS && route.method.toUpperCase() === method.replace('HEAD', 'GET'),
        );
      return (
        // Where two routes have one method, only its place in the list changes.
        (gone.length > 0
          ? gone.every(isConstrained)
          : old.headers.Allow !== now.headers.Allow && methodsOf(now).some(isConstrained)) &&
        // With none of its methods left, a router leaves the answer to the next.
        (gone.length === methodsOf(old).length || methodsOf(now).every((method) => methodsOf(old).includes(method)))
      );
    },
  },
  {
    result: 'A body that is not JSON is refused with a line and a column.',
    covers: ({ part, was, is }) =>
      part === 'body' &&
      /is not valid JSON/.test(was) &&
      is === was.replace(/at position (\d+)/, (_, at) => `at line 1, column ${Number(at) + 1}`),
  },
  {
    result:
      'The explorer marks required fields and has a new script, so that a PATCH sends only those and what was changed.',
    covers({ was, is, now }) {
      const withoutScript = (text) =>
        text
          .replace(/ data-(current|required)/g, '')
          .replace(/(<script type="module">|script-src 'sha256-).*?(<\/script>|$|';)/, '');
      return now.body?.startsWith('<!doctype html>') && was && is && withoutScript(was) === withoutScript(is);
    },
  },
  {
    result: 'With jsonLinks: false, Vary names the same headers, with Accept first. Their order means nothing.',
    covers: ({ part, path, was, is, plan }) =>
      part === 'header' && path[0] === 'Vary' && plan.api?.jsonLinks === false && sortedList(was) === sortedList(is),
  },
  {
    result: 'The command heads the column of orders ORDER.',
    covers: ({ subject, part, old, now }) =>
      subject === 'command routes' &&
      part === 'body' &&
      squeezed(old.body.replace('LINKPARTS', 'ORDER')) === squeezed(now.body),
  },
  {
    result: "In OpenAPI, paging's self is one link, whatever the map's self is.",
    covers: ({ subject, path, now }) =>
      /openapi/i.test(subject) &&
      /,_links,properties,self,(\$ref|anyOf|type|items)$/.test(path) &&
      valueAt(now.body, [...path.slice(0, -2), 'next']) !== undefined &&
      valueAt(now.body, path.slice(0, -1)).$ref === '#/components/schemas/Link',
  },
  {
    result: "OpenAPI requires paging's self, and the _links that holds it.",
    covers({ subject, path, is, now }) {
      const at = path.lastIndexOf('required');
      if (!/openapi/i.test(subject) || at < 0 || !['self', '_links'].includes(String(is))) return false;
      const schema = valueAt(now.body, path.slice(0, at));
      return 'next' in ((String(is) === 'self' ? schema : schema.properties._links).properties ?? {});
    },
  },
];
