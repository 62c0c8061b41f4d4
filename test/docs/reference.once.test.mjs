import { dirname } from 'node:path';
import { expect } from 'chai';
import ts from 'typescript';
import { compile, examples, inPackage } from './compiled.mjs';
import { pages } from './pages.mjs';

const ENTRY_POINTS = ['index', 'client/index', 'nest/index'];

/** The page that has the members of an interface, and what stands before a member's name in its heading. */
const HOMES = {
  ApiMethods: ['api', 'api.'],
  NamedRoutes: ['api', 'namedRoutes.'],
  DefineOptions: ['api', 'define: '],
  LinksOptions: ['api', 'links: '],
  OpenApiOptions: ['api', 'openapi: '],
  VerifyOptions: ['api', 'verify: '],
  ApiOptions: ['api-options', ''],
  RouterOptions: ['api-options', ''],
  RouteOptions: ['route-options', ''],
  VersioningOptions: ['versions', 'versioning.'],
  DeprecationOptions: ['route-options', 'deprecated.'],
  EmbeddingOptions: ['api-options', 'embedding.'],
  SignedOptions: ['route-options', 'signed.'],
  LinkBuilder: ['link-builder', ''],
  LinkAttributes: ['link-builder', ''],
  LinkOptions: ['link-builder', ''],
  HrefOptions: ['link-builder', ''],
  LooseRouteLink: ['link-maps', ''],
  Request: ['request-and-response', 'req.'],
  Response: ['request-and-response', 'res.'],
  RedirectOptions: ['request-and-response', 'redirectToRoute: '],
  Client: ['client', ''],
  ClientOptions: ['client', ''],
  HypermediaOptions: ['nest', ''],
};

/** Nest's own manual describes these keys, which every module's `forRootAsync` takes. */
const DESCRIBED_ELSEWHERE = ['HypermediaModuleAsyncOptions'];

/** Each name that a heading of the reference has in backticks, without its arguments. */
const entries = pages
  .filter(({ path }) => path.startsWith('docs/reference/'))
  .flatMap(({ path, sections }) =>
    sections.flatMap(({ heading, text }) =>
      [...heading.matchAll(/`([^`(<]+)[^`]*`/g)].map(([, name]) => ({ path, name, text })),
    ),
  );

/** What the entries that `isAbout` picks all lack. */
function lackOf(isAbout, needs) {
  const lacks = entries.filter(isAbout).map(({ text }) => needs.find((need) => !text.includes(need)));
  return lacks.length === 0 ? 'a heading' : lacks.every(Boolean) && lacks[0];
}

/** The interfaces in a file, also those that extend Express's. */
function interfacesIn(node) {
  if (ts.isInterfaceDeclaration(node)) return [node];
  if (ts.isModuleDeclaration(node)) return interfacesIn(node.body);
  return ts.isSourceFile(node) || ts.isModuleBlock(node) ? node.statements.flatMap(interfacesIn) : [];
}

describe('the manual, by the compiler', () => {
  let program, exported;

  before(() => {
    program = compile(ENTRY_POINTS);
    const checker = program.getTypeChecker();
    const symbols = ENTRY_POINTS.flatMap((path) => {
      const file = program.getSourceFile(inPackage(path));
      // From the first `export type *` on come the helper types, which docs/reference/types.md tells users not to import.
      const [promised] = file.text.split('export type *');
      const isPromised = ({ name }) => new RegExp(`\\b${name}\\b`).test(promised.replace(/\/\/.*/g, ''));
      return checker.getExportsOfModule(checker.getSymbolAtLocation(file)).filter(isPromised);
    });
    exported = symbols.map((symbol) => ({
      name: symbol.name,
      nodes: (symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol).declarations,
    }));
  });

  it('has examples that compile', () => {
    // JavaScript can't annotate a parameter, and TypeScript's codes in the 7000s are about an implicit `any`.
    const counts = ({ code }, language) => language === 'ts' || code < 7000 || code > 7999;
    const errors = examples.flatMap(({ path, where, language }) => {
      const file = program.getSourceFile(path);
      return [...program.getSyntacticDiagnostics(file), ...program.getSemanticDiagnostics(file)]
        .filter((error) => counts(error, language))
        .map(({ messageText }) => `${where}: ${ts.flattenDiagnosticMessageText(messageText, '\n')}`);
    });
    expect(examples).to.have.length.above(100);
    expect(errors).to.eql([]);
  });

  it('has a heading and an example for each export', () => {
    expect(exported.map(({ name }) => name)).to.include.members(['hateoas', 'LinkMap']);
    const lacks = exported.map(({ name }) => [name, lackOf((entry) => entry.name === name, ['<example>'])]);
    expect(lacks.filter(([, lack]) => lack)).to.eql([]);
  });

  it('has a heading, a type and an example for each option and method, and a default for each option', () => {
    const inTypes = program
      .getSourceFiles()
      .filter(({ fileName }) => fileName.startsWith(dirname(inPackage('types/link'))));
    const exportedInterfaces = exported
      .flatMap(({ nodes }) => nodes)
      .filter(ts.isInterfaceDeclaration)
      .filter(({ name }) => !DESCRIBED_ELSEWHERE.includes(name.text));
    const interfaces = new Set([
      ...exportedInterfaces.filter(({ name }) => name.text in HOMES || name.text.endsWith('Options')),
      ...inTypes.flatMap(interfacesIn).filter(({ name }) => name.text in HOMES),
    ]);
    expect(HOMES).to.have.keys([...new Set([...interfaces].map(({ name }) => name.text))]);

    const lacks = [...interfaces].flatMap(({ name: owner, members }) => {
      const [page, prefix] = HOMES[owner.text];
      const isOption = /Options$|Attributes$|RouteLink$/.test(owner.text);
      const needs = ['<example>', '**Type:**', ...(isOption ? ['**Default:**'] : [])];
      return members.map(({ name }) => {
        const isAbout = (entry) => entry.path === `docs/reference/${page}.md` && entry.name === prefix + name.text;
        return [`${prefix}${name.text} in ${page}.md`, lackOf(isAbout, needs)];
      });
    });
    expect(lacks.filter(([, lack]) => lack)).to.eql([]);
  });
});
