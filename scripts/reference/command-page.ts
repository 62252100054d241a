import { readdirSync } from 'node:fs';
import type { Command, Interfaces } from '@oclif/core';
import { usageOf } from '../../commands/support/base-command.js';
import { code, page, table } from './markdown.js';

const COMMANDS = new URL('../../commands/', import.meta.url);

const INTRODUCTION = `Every command takes \`--help\`, and \`--json\`, which prints one JSON document and nothing else on stdout. Progress and
warnings go to stderr. [Results](results.md) has the original programs' commands, \`nflow\` and \`numpress-explicit\`.

| Exit status | Meaning |
| --- | --- |
| 0 | Done |
| 1 | The run failed, or the study could not go on: its first evaluations all failed, the disk is full, or its folder is in use |
| 2 | Bad input, found before any solver starts |
| 3 | The result needs attention: it stopped short of its aim, or some evaluations failed |
| 130 | Ctrl-C |`;

function flagRow(name: string, flag: Interfaces.Flag<unknown>): string[] {
  const value = flag.type === 'option' ? ` ${flag.helpValue ?? flag.options?.join('|')}` : '';
  const preset = flag.default === undefined ? '' : ` [default: ${flag.default}]`;
  const short = flag.char ? `, ${code(`-${flag.char}`)}` : '';
  return [
    code(`--${name}${value}`) + short,
    `${flag.description?.replaceAll('<', '&lt;')}${preset}${flag.required ? ' (required)' : ''}`,
  ];
}

function sectionOf(name: string, command: typeof Command): string[] {
  const { summary, description, args, flags = {} } = command;
  const rows = [
    ...Object.entries(args).map(([arg, rule]) => [code(arg.toUpperCase()), `${rule.description}`]),
    ...Object.entries(flags).map(([flag, rule]) => flagRow(flag, rule)),
  ];
  return [
    `## ${name}`,
    `${code(usageOf(name, command))}: ${summary}. ${description ?? ''}`.trim(),
    table(['Takes', 'Meaning'], rows),
  ];
}

export async function commandPage(): Promise<string> {
  const files = readdirSync(COMMANDS, { recursive: true, encoding: 'utf8' })
    .filter((file) => file.endsWith('.ts') && !file.startsWith('support'))
    .sort();
  const sections = files.map(async (file) =>
    sectionOf(file.replace('.ts', '').replace(/[\\/]/, ' '), (await import(new URL(file, COMMANDS).href)).default),
  );
  return page('Command reference', INTRODUCTION, '`commands/`', (await Promise.all(sections)).flat());
}
