import type { Command } from '@oclif/core';
import { suggest } from '../../src/text/suggest.js';

/** A command with all that it must be given, such as `numpress deck build TOOLING --out DECK`. */
export function usageOf(id: string, { args, flags = {} }: typeof Command): string {
  const needed = Object.entries(flags).filter(([, { required }]) => required);
  return [
    'numpress',
    id.replace(':', ' '),
    ...Object.entries(args).map(([name, { required }]) => (required ? name : `[${name}]`).toUpperCase()),
    ...needed.map(([name, flag]) => `--${name} ${flag.type === 'option' ? flag.helpValue : ''}`),
  ].join(' ');
}

/** oclif's complaint about a command line, with what to write instead. */
export function explainUsage(error: Error & { flags?: string[] }, id: string, command: typeof Command): string {
  const known = [...Object.keys(command.flags ?? {}), 'json', 'help'].map((name) => `--${name}`);
  const complaints = error.flags?.map((flag) => `there is no flag ${flag}; ${suggest(flag.split('=')[0], known)}`) ?? [
    error.message.replace(/^The following .*\n */, '').replace('\nSee more help with --help', ''),
  ];
  return [...complaints, `Usage: ${usageOf(id, command)}. Add --help for the flags and an example.`].join('\n');
}
