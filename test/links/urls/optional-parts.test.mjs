import { expect } from 'chai';
import { hateoas } from 'express-hypermedia';
import { parse } from 'uri-template';
import { echo, path, serve } from '../../support/apps.mjs';

describe('a template for an optional end of the path', () => {
  for (const [of5, template] of [
    ['/files{/*rest}', '/api/files{/rest*}'],
    ['/files/{*rest}', '/api/files/{+rest}'],
  ]) {
    it(`reaches its route once expanded: ${path(of5, '/files/:rest?')}`, async () => {
      const api = hateoas({ mountPath: '/api' }).get(path(of5, '/files/:rest?'), { name: 'Files' }, echo);
      const { href } = api.links().template('Files');
      expect(href).to.equal(path(template, '/api/files{/rest}'));
      const { body } = await serve(api).follow(parse(href).expand({ rest: 'a' }));
      expect(body).to.deep.include({ route: 'Files', params: { rest: path(['a'], 'a') } });
    });
  }
});
