// Pins a release: `npx tsx test/compatibility/record.ts FOLDER`, with that release built in FOLDER. What it writes to
// releases/ is never edited afterwards.
import { existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { projectPath } from '../support/cli.js';
import { printedKeysOf, usageOf } from './command-line.js';
import { Declarations } from './declarations.js';
import { PLANS } from './plans.js';
import { copyInputs, failedRunIn } from './releases.js';

const root = resolve(process.argv[2]);
const { version } = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));
const release = await import(pathToFileURL(join(root, 'dist/index.js')).href);
const folder = projectPath(`test/compatibility/releases/${version}`);
if (existsSync(folder)) throw new Error(`${folder} exists already.`);
mkdirSync(folder, { recursive: true });
const write = (name, lines) => writeFileSync(join(folder, name), `${lines.join('\n')}\n`);

write('exports.txt', Object.keys(release));
write('types.txt', new Declarations(root).lines());
write('usage.txt', await usageOf(root));
write('printed-keys.txt', printedKeysOf(root));

const endsOfLongLists = (_, value) => (Array.isArray(value) && value.length > 4 ? [value[0], value.at(-1)] : value);
const results = [];
for (const plan of PLANS) results.push(JSON.stringify({ plan, result: await release.runStudy(plan) }, endsOfLongLists));
write('results.jsonl', results);

copyInputs(join(folder, 'studies'));
process.chdir(join(folder, 'studies'));
for (const name of ['plan', 'tooling', 'outside']) {
  await release.runStudy(`${name}.yaml`, { out: name, jobs: 1 });
  // A megabyte of scripts, which nothing reads back.
  rmSync(join(name, 'report.html'));
}
for (const log of ['plan', 'tooling'].map((name) => join(failedRunIn(name), 'log.txt')))
  writeFileSync(log, readFileSync(log, 'utf8').replaceAll(`${process.cwd()}/`, ''));
