import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect } from 'chai';
import { runCommand } from '../support/command.mjs';

const SOURCE = `
import { hateoas } from ${JSON.stringify(createRequire(import.meta.url).resolve('express-hypermedia'))};

const columns: string[] = [];
const Column = () => (_target: object, key: string): void => void columns.push(key);
const Upper = (): any => ({ get: () => 'UPPER', set() {} });
const Marked = (..._args: unknown[]): void => {};

@Marked
class Row {
  @Column() id!: number;
  @Column() 'first-name' = 'ann';
  plain = this['first-name'] + '1';
  @Column() last = this.plain + '2';
  @Upper loud!: string;
  @Marked static table = 'rows';
  constructor(@Marked readonly owner: string) {}
  @Marked save(): void {}
}
class Admin extends Row {
  @Column() level = 3;
  @Marked declare last: string;
}

const row = new Admin('bob');
const name = [Row.table, ...columns, row.last, row.loud, row.owner, row.level].join('_');
export const api = hateoas().get('/', { name, order: 7 }, () => {});
`;

describe('the command, given a .ts module', () => {
  let folder, result;
  before(async function () {
    this.timeout(60_000);
    folder = mkdtempSync(join(tmpdir(), 'decorated-'));
    writeFileSync(join(folder, 'api.ts'), SOURCE);
    result = await runCommand('routes', join(folder, 'api.ts'));
  });
  after(() => rmSync(folder, { recursive: true }));

  it('runs the decorators of properties, and gives instances their values in order', () => {
    expect(result.code, result.stderr).to.equal(0);
    expect(result.stdout).to.include('rows_id_first-name_last_level_ann12_UPPER_bob_3');
  });

  it('says to pass the compiled file, if it fails with decorators of the other kind', async function () {
    this.timeout(60_000);
    const file = join(folder, 'standard.ts');
    writeFileSync(file, 'const Mark = (_, context) => context.addInitializer(() => {}); class A { @Mark a = 1 }');
    const { code, stderr } = await runCommand('routes', file);
    expect([code, stderr.includes('pass the compiled file')], stderr).to.eql([2, true]);
  });

  it("heads a route's order ORDER", () => {
    const [headings, row] = result.stdout.split('\n');
    expect(row[headings.indexOf('ORDER')]).to.equal('7');
  });
});
