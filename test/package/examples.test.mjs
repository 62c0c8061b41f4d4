import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import * as hypermedia from 'express-hypermedia';
import { editorOf, ts } from '../support/compiler.mjs';
import { projectWith, writeFiles } from '../support/packed.mjs';

const EXPORTS = Object.keys(hypermedia).filter((name) => !['default', '__esModule', 'module.exports'].includes(name));
const INTERFACES_WITH_EXAMPLES = ['ApiMethods', 'ApiOptions', 'LinkBuilder', 'Response', 'RouteOptions'];
const PREAMBLE = `import { ${EXPORTS}, type FromSchema, type RouteHandler } from 'express-hypermedia';
import { createClient } from 'express-hypermedia/client';\n`;

const examplesAmong = (tags = []) => tags.filter(({ name }) => name === 'example');

/** Each named declaration of the package's `.d.ts` files, with its examples. */
function declarationsIn(dist) {
  const found = [];
  const visit = (node) => {
    const tags = node.name && ts.isIdentifier(node.name) ? ts.getJSDocTags(node) : undefined;
    const examples = tags?.filter(({ tagName }) => tagName.text === 'example').map(({ comment }) => comment);
    if (examples) found.push({ node, name: node.name.text, examples });
    ts.forEachChild(node, visit);
  };
  for (const file of readdirSync(dist, { recursive: true }).filter((name) => name.endsWith('.d.ts'))) {
    visit(ts.createSourceFile(file, readFileSync(join(dist, file), 'utf8'), ts.ScriptTarget.Latest, true));
  }
  return found;
}

for (const major of [4, 5]) {
  describe(`the examples in the doc comments, with @types/express ${major}`, () => {
    let declarations, examples, service;

    before(() => {
      const names = readFileSync('test/package/types/example-names.ts', 'utf8');
      const { folder } = projectWith(major, { 'names.ts': names }, ['zod', '@types/cors']);
      declarations = declarationsIn(join(folder, 'node_modules/express-hypermedia/dist'));
      examples = declarations
        .flatMap(({ name, examples: texts }) => texts.map((text) => ({ name, text })))
        .map((example, index) => ({ ...example, file: join(folder, `${index}.mts`) }));
      writeFiles(folder, Object.fromEntries(examples.map(({ text }, index) => [`${index}.mts`, PREAMBLE + text])));
      service = editorOf(folder, ['names.ts', ...examples.map((_, index) => `${index}.mts`)]);
    });

    it('are on each export, option and method', () => {
      const members = declarations.filter(
        ({ node }) => ts.isTypeElement(node) && INTERFACES_WITH_EXAMPLES.includes(node.parent.name?.text),
      );
      expect(new Set(members.map(({ node }) => node.parent.name.text))).to.have.keys(INTERFACES_WITH_EXAMPLES);
      expect(members.filter((member) => member.examples.length === 0).map(({ name }) => name)).to.eql([]);
      expect(examples.map(({ name }) => name)).to.include.members(EXPORTS);
    });

    it('compile', () => {
      const errors = service
        .getProgram()
        .getRootFileNames()
        .flatMap((file) => [...service.getSyntacticDiagnostics(file), ...service.getSemanticDiagnostics(file)])
        .map(({ file, messageText }) => `${ts.flattenDiagnosticMessageText(messageText, '\n')} In:\n${file.text}`);
      expect(errors).to.eql([]);
    });

    it('show while the arguments of a call are typed', () => {
      const calls = examples.filter(({ name, text }) => text.includes(`${name}(`));
      const isShown = ({ name, text, file }) => {
        const position = PREAMBLE.length + text.indexOf(`${name}(`) + name.length + 1;
        const { items, selectedItemIndex } = service.getSignatureHelpItems(file, position);
        return examplesAmong(items[selectedItemIndex].tags).length > 0;
      };
      expect(calls.map(({ name }) => name)).to.include.members(['hateoas', 'explorer', 'href', 'createdAtRoute']);
      expect(calls.filter((call) => !isShown(call)).map(({ name }) => name)).to.eql([]);
    });

    it('show when the pointer is over the name that they are about', () => {
      const isShown = ({ name, text, file }) =>
        [...text.matchAll(new RegExp(`\\b${name}\\b`, 'g'))].some(({ index }) => {
          const { tags } = service.getQuickInfoAtPosition(file, PREAMBLE.length + index) ?? {};
          return examplesAmong(tags).some((tag) => ts.displayPartsToString(tag.text) === text);
        });
      expect(examples.filter((example) => !isShown(example)).map(({ text }) => text)).to.eql([]);
    });
  });
}
