// The commands of a built numpress, and the JSON that they print.
import { spawnSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { Config } from '@oclif/core';
import { scratchFolder } from '../support/cli.js';
import { smallTooling } from '../studies/running/models/small-tooling.js';
import { copyInputs, failedRunIn } from './releases.js';

/** A line for each program, command, argument, flag and choice. */
export async function usageOf(root) {
  const { commands, pjson } = await Config.load(pathToFileURL(join(root, 'bin/numpress.js')).href);
  const lines = commands.flatMap(({ id, args, flags }) =>
    [
      ...Object.values(args).flatMap(({ required }, k) => [
        `argument ${k + 1}`,
        ...(required ? [`needs argument ${k + 1}`] : []),
      ]),
      ...Object.values(flags).flatMap(({ name, char, type, options = [], required }) => [
        type === 'boolean' ? `--${name}` : `--${name} VALUE`,
        ...options.map((option) => `--${name} ${option}`),
        ...(char ? [`-${char} is --${name}`] : []),
        ...(required ? [`needs --${name}`] : []),
      ]),
    ].map((words) => `${id.replaceAll(':', ' ')}: ${words}`),
  );
  return [...Object.keys(pjson.bin).map((name) => `program ${name}`), ...lines].sort();
}

/** Such as `tools.punch.force`. A list counts for the keys of all its items. */
export function keysOf(value, path = '') {
  if (typeof value !== 'object' || value === null) return [];
  if (Array.isArray(value)) return [...new Set(value.flatMap((item) => keysOf(item, `${path}[]`)))];
  return Object.entries(value).flatMap(([key, inner]) => {
    const name = path ? `${path}.${key}` : key;
    return inner === undefined ? [] : [name, ...keysOf(inner, name)];
  });
}

const SESSION = [
  'study init starter',
  'study check plan.yaml',
  'study run plan.yaml --out study',
  'study status study',
  'study report study',
  'study run missing.yaml',
  'deck build tooling.json --out cup.xml --solver flow',
  'deck check cup.xml',
  'solve deck.xml',
  'solve parameter.xml --solver flow --check-sensitivities',
];

const PARAMETER = `<SENSITIVITY><PARAMETER ID="friction" PERTURBATION="0.001"><CONTACT_PAIRS><CONTACT_PAIR ID="top">
<FRICTION COEFF="0.151"/></CONTACT_PAIR></CONTACT_PAIRS></PARAMETER></SENSITIVITY></STAGE>`;

/** Runs every command with --json, and gives a line for its exit status and for each key that it prints. */
export function printedKeysOf(root) {
  const cwd = scratchFolder();
  copyInputs(cwd);
  writeFileSync(join(cwd, 'tooling.json'), JSON.stringify(smallTooling()));
  writeFileSync(join(cwd, 'parameter.xml'), readFileSync(join(cwd, 'deck.xml'), 'utf8').replace('</STAGE>', PARAMETER));
  const run = (command, label = command) => {
    const args = [join(root, 'bin/numpress.js'), ...command.split(' '), '--json'];
    const { status, stdout } = spawnSync(process.execPath, args, { cwd, encoding: 'utf8' });
    return [`exits with ${status}`, ...keysOf(JSON.parse(stdout))].map((line) => `${label}: ${line}`);
  };
  const lines = SESSION.flatMap((command) => run(command));
  return [...lines, ...run(`study repeat ${failedRunIn(join(cwd, 'study'))}`, 'study repeat')];
}
