import { mkdirSync, writeFileSync } from 'node:fs';
import { join, posix } from 'node:path';
import { expect } from 'chai';
import { readImports } from '../scripts/imports.js';
import { scratchFolder } from './support/cli.js';

const STATEMENTS = {
  value: (path) => `import { x } from '${path}'; x();`,
  type: (path) => `import type { X } from '${path}';`,
  dynamic: (path) => `await import('${path}');`,
};

/** Of a project that holds only these imports, each written as `from > to`. */
async function violationsOf(imports, statement = STATEMENTS.type) {
  const root = scratchFolder();
  for (const folder of ['commands', 'studies', 'solvers', 'src']) mkdirSync(join(root, folder));
  for (const [from, to] of imports.map((each) => each.split(' > '))) {
    for (const file of [from, to]) mkdirSync(join(root, posix.dirname(file)), { recursive: true });
    writeFileSync(join(root, `${to}.ts`), '', { flag: 'a' });
    writeFileSync(join(root, `${from}.ts`), statement(`./${posix.relative(posix.dirname(from), to)}.js`), {
      flag: 'a',
    });
  }
  return (await readImports(root)).violations.map((text) => text.split(':')[0]);
}

describe('the check of imports', () => {
  it('passes imports that point down', async () => {
    const imports = ['commands/a > studies/b', 'studies/b > studies/types/c', 'studies/types/c > studies/running/d'];
    expect(await violationsOf([...imports, 'studies/running/d > src/x/e', 'src/x/e > src/f'])).to.eql([]);
  });

  it('sees imports of values and of types, and dynamic ones', async () => {
    for (const statement of Object.values(STATEMENTS))
      expect(await violationsOf(['src/a > solvers/b'], statement)).to.eql(['upward import']);
  });

  for (const [violation, ...imports] of [
    ['upward import', 'studies/a > commands/b'],
    ['upward import', 'commands/a > test/b'],
    ['upward import', 'commands/a > index'],
    ['upward import', 'studies/types/x/a > studies/b'],
    ['upward import', 'studies/running/a > studies/types/b'],
    ['upward import', 'studies/plan/a > studies/methods/b'],
    ['methods must not know running', 'studies/methods/a > studies/running/b'],
    ['running must not know methods', 'studies/running/a > studies/methods/b'],
    ['cycle of files', 'src/a > src/b', 'src/b > src/a'],
    ['cycle of folders', 'src/x/a > src/y/b', 'src/y/c > src/z/d', 'src/z/e > src/x/f'],
    ['cycle of folders', 'src/x/p/a > src/y/q/b', 'src/y/r/c > src/x/s/d'],
    ['cycle of folders', 'solvers/x/y/a > solvers/x/b', 'solvers/x/c > solvers/x/y/d'],
  ]) {
    it(`fails on ${imports.join(', ')}`, async () => expect(await violationsOf(imports)).to.eql([violation]));
  }
});
