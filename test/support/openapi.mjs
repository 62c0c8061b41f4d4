import { compileErrors, validate } from '@readme/openapi-parser';
import { expect } from 'chai';

export const operationsOf = (document) =>
  Object.entries(document.paths).flatMap(([path, item]) =>
    Object.entries(item).map(([method, operation]) => ({ at: `${method} ${path}`, ...operation })),
  );

/** The parser misses a Link Object whose operation does not exist, so that is checked here. */
export async function expectValidOpenApi(document) {
  const result = await validate(structuredClone(document));
  expect(result.valid, result.valid ? '' : compileErrors(result)).to.equal(true);
  const operations = operationsOf(document);
  const links = operations.flatMap(({ responses }) =>
    Object.values(responses).flatMap((one) => Object.values(one.links ?? {})),
  );
  expect(links).to.not.have.length(0);
  for (const { operationId, parameters = {} } of links) {
    const targets = operations.filter((operation) => operation.operationId === operationId);
    expect(targets, operationId).to.have.length(1);
    expect((targets[0].parameters ?? []).map(({ name }) => name)).to.include.members(Object.keys(parameters));
  }
}
