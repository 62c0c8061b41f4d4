import { expect } from 'chai';
import { hateoas, routeDebugger } from 'express-hypermedia';
import { echo, serve } from '../support/apps.mjs';

describe('routeDebugger()', () => {
  const api = () =>
    hateoas()
      .get('/routes', routeDebugger())
      .get('/a/:id', { name: '<b>A', params: { id: 'int' } }, echo);

  it('serves the table as JSON, and as a page for a browser', async () => {
    const served = api();
    expect((await serve(served).get('/api/routes').expect('Vary', 'Accept')).body).to.eql(served.routes());
    const { text } = await serve(served)
      .get('/api/routes')
      .accept('text/html,*/*;q=0.8')
      .expect('Content-Type', /html/);
    expect(text).to.include('/a/:id').and.include('id: int').and.include('&#60;b&#62;A').and.not.include('<b>');
  });

  it('is served only where it is mounted, on an api', async () => {
    await serve(api()).get('/api/route-debugger').expect(404);
    expect((await serve(routeDebugger()).get('/api')).body.thrown).to.equal('INVALID_OPTION');
  });
});
