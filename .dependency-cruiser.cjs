// The folders of src, from the lowest. Each may import only from those before it.
const FOLDERS = [
  'internals',
  'http',
  'paths',
  'versions',
  'schemas',
  'registry',
  'links/urls',
  'links/maps',
  'links/resources',
  'html',
  'formats',
  'tools',
  'request',
  'response',
  'serving',
  'features',
  'declaring',
  'cli',
];

const anyOf = (folders) => `^src/(?:${folders.join('|')})/`;
const after = (folder) => FOLDERS.slice(FOLDERS.indexOf(folder) + 1);
const rule = (name, from, to) => ({ name, severity: 'error', from, to });

// Each layer calls the hooks of a feature, and each hook takes that layer's types. This file has types alone.
const HOOKS = '^src/features/feature\\.ts$';

module.exports = {
  forbidden: [
    rule('no-circles', {}, { circular: true, viaOnly: { pathNot: HOOKS } }),
    ...FOLDERS.slice(0, -1).map((folder) =>
      rule(`direction-of-${folder}`, { path: anyOf([folder]) }, { path: anyOf(after(folder)), pathNot: HOOKS }),
    ),
    rule('base-files-come-first', { path: '^src/(?:errors/|(?!index)[^/]+$)' }, { path: anyOf([...FOLDERS, 'links']) }),
    rule(
      'links-come-after-the-registry',
      { path: anyOf(FOLDERS.slice(0, FOLDERS.indexOf('links/urls'))) },
      { path: anyOf(['links']) },
    ),
    rule('direction-of-links', { path: anyOf(['links']) }, { path: anyOf(after('links/resources')), pathNot: HOOKS }),
    rule('the-client-stands-alone', { path: anyOf(['client']) }, { pathNot: anyOf(['client']) }),
    rule('the-server-needs-no-client', { pathNot: anyOf(['client']) }, { path: anyOf(['client']) }),
    rule('only-its-entry-point-loads-the-adapter', { pathNot: anyOf(['nest']) }, { path: anyOf(['nest']) }),
    rule('only-the-adapter-loads-nest', { pathNot: anyOf(['nest']) }, { path: 'node_modules/(?:@nestjs|rxjs)/' }),
    rule('types-run-nothing', { path: anyOf(['types']) }, { dependencyTypesNot: ['type-only'] }),
    rule(
      'each-folder-has-a-place',
      { path: '^src/[^/]+/', pathNot: anyOf([...FOLDERS, 'links', 'types', 'errors', 'client', 'nest']) },
      {},
    ),
    rule('each-import-is-found', {}, { couldNotResolve: true, path: '^\\.' }),
  ],
  options: { tsPreCompilationDeps: true, doNotFollow: { path: 'node_modules' } },
};
