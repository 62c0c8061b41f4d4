// Follows links through an instrumented app, and prints them with the `http.route` of each request's span.
const { once } = require('node:events');
const { SpanKind } = require('@opentelemetry/api');
const { registerInstrumentations } = require('@opentelemetry/instrumentation');
const { ExpressInstrumentation } = require('@opentelemetry/instrumentation-express');
const { HttpInstrumentation } = require('@opentelemetry/instrumentation-http');
const { InMemorySpanExporter, NodeTracerProvider, SimpleSpanProcessor } = require('@opentelemetry/sdk-trace-node');

const exporter = new InMemorySpanExporter();
const provider = new NodeTracerProvider({ spanProcessors: [new SimpleSpanProcessor(exporter)] });
provider.register();
registerInstrumentations({ instrumentations: [new HttpInstrumentation(), new ExpressInstrumentation()] });

const { app } = require('./shop').createShop();

async function main() {
  const server = app.listen(0, '127.0.0.1');
  await once(server, 'listening');
  const follow = ({ href, method }, data) =>
    fetch(`http://127.0.0.1:${server.address().port}${href}`, {
      method,
      headers: { 'content-type': 'application/json', connection: 'close' },
      body: JSON.stringify(data),
    });

  const { create } = (await (await follow({ href: '/api/v1/teas' })).json())._links;
  await follow(create, { name: '' });
  const location = (await follow(create, { name: 'Sencha' })).headers.get('location');
  const tea = await (await follow({ href: location })).json();
  await follow({ href: '/api/routes' });
  await once(server.close(), 'close');
  await provider.forceFlush();

  const routes = exporter
    .getFinishedSpans()
    .filter(({ kind }) => kind === SpanKind.SERVER)
    .map(({ attributes }) => attributes['http.route']);
  console.log(JSON.stringify({ location, tea, routes }));
}

main();
