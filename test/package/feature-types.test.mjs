import { expect } from 'chai';
import { runNode } from '../support/command.mjs';
import { editorOf, errorsOf } from '../support/compiler.mjs';
import { projectWith } from '../support/packed.mjs';

const APP = `
  import { hateoas, type LinkMap, problemSchema, sendProblem } from 'express-hypermedia';

  export const api = hateoas({ signingKeys: [process.env.LINK_KEY ?? 'k'.repeat(32)], signingScope: (req) => req.hostname });
  interface Tea { id: number; rev: number; labelIds: number[]; labels: { key: number; isOld: boolean }[] }
  const links: LinkMap<Tea> = {
    update: { route: 'Update', revision: 'rev' },
    file: { route: 'File', expiresIn: 60 },
    labels: { route: 'Label', each: 'labelIds' },
    current: { route: 'Label', each: 'labels', fields: { id: 'key' }, when: (label: Tea['labels'][number]) => !label.isOld },
  };
  api.get('/labels/:id', { name: 'Label', response: { 404: problemSchema } }, (req, res) => sendProblem(res, 404));
  api.get('/files/:id', { name: 'File', signed: { expiresIn: Infinity, ignore: ['ref'] } }, (req, res) => {
    res.redirectToRoute('File', { id: 1 }, { expiresIn: 5 });
  });
  api.get('/teas/:id', { links, revision: (tea: Tea) => tea.rev }, () => {});
  api.put('/teas/:id', { name: 'Update', revision: 'rev', ifMatch: 'required' }, (req, res) => {
    const revision: string | undefined = req.valid.revision;
    // @ts-expect-error It is text.
    const count: number | undefined = req.valid.revision;
    sendProblem(res, 412, { detail: 'Stale', code: 'Own', revision, count });
  });

  export function mistakes() {
    hateoas({ signingKeys: [process.env.LINK_KEY, Buffer.alloc(32)] });
    api.links({ mountPath: '', scope: 'a' }).href('File', { id: 1 }, { expiresIn: 60 });
    // @ts-expect-error
    hateoas({ signingKeys: 'secret' });
    // @ts-expect-error
    api.get('/a', { signed: true }, () => {});
    // @ts-expect-error
    api.put('/a', { ifMatch: true }, () => {});
    // @ts-expect-error
    api.define('A', '/a', { signed: { expiresIn: 1 } });
    // @ts-expect-error
    api.get('/a', { links: { labels: { route: 'Lable', each: 'labelIds' } } }, () => {});
  }
`;

for (const major of [4, 5]) {
  it(`types signed, revision, ifMatch, each and sendProblem, with @types/express ${major}`, async () => {
    const { folder, command } = projectWith(major, { 'app.ts': APP });
    const { code, stderr } = await runNode([command, 'types', 'app.ts', '--out', 'names.d.ts'], { cwd: folder });
    expect(code, stderr).to.equal(0);
    expect(errorsOf(editorOf(folder, ['app.ts', 'names.d.ts']))).to.equal('');
  });
}
