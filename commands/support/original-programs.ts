// The command lines of the original NUMPRESS programs. They are no oclif commands: their arguments follow other rules.
import { existsSync } from 'node:fs';
import { basename, dirname, parse } from 'node:path';
import type { Destination } from '../../solvers/single-run/run-output.js';
import type { SolverName } from '../../src/model/model.js';
import { quote } from '../../src/text/wording.js';
import { EXIT, failureOf } from './exit.js';

interface Call {
  deck: string;
  destination: Destination;
}

interface Program {
  solver: SolverName;
  usage: string;
  /** Gives what is wrong with the arguments, if anything is. */
  read(args: string[]): Call | string;
}

export const NFLOW: Program = {
  solver: 'flow',
  usage:
    'Usage: nflow NAME\nRuns NAME.xml with the Flow solver, and writes NAME.msg, NAME.o, NAME.flavia.* and more beside it.',
  read(args) {
    if (args.length !== 1) return 'give one name, that of the deck without .xml';
    const isFile = /\.xml$/i.test(args[0]) && !existsSync(`${args[0]}.xml`);
    const deck = isFile ? args[0] : `${args[0]}.xml`;
    return { deck, destination: { folder: dirname(deck), name: parse(deck).name, isShared: true } };
  },
};

export const NUMPRESS_EXPLICIT: Program = {
  solver: 'explicit',
  usage:
    'Usage: numpress-explicit INP=FILE TYPE=NEW PRJN=NAME\nRuns the deck FILE with the Explicit solver, and writes its results to the folder NAME_NPR.',
  read(args) {
    const values = new Map<string, string>();
    for (const argument of args) {
      const [, key, value] = /^(INP|TYPE|PRJN)=(.+)$/is.exec(argument) ?? [];
      if (!key) return `${quote(argument)} is none of INP=FILE, TYPE=NEW and PRJN=NAME`;
      if (values.has(key.toUpperCase())) return `${key} is given twice; remove one`;
      values.set(key.toUpperCase(), value);
    }
    const [deck, type = 'NEW'] = [values.get('INP'), values.get('TYPE')];
    if (!deck) return 'the deck is missing; name it with INP=FILE';
    if (type.toUpperCase() !== 'NEW') return `there is no TYPE ${quote(type)}; write TYPE=NEW`;
    const project = values.get('PRJN') ?? parse(deck).name;
    return { deck, destination: { folder: `${project}_NPR`, name: basename(project) } };
  },
};

function stop(message: string, status: number): void {
  (status === EXIT.done ? process.stdout : process.stderr).write(`${message}\n`);
  process.exitCode = status;
}

export async function runProgram({ solver, usage, read }: Program, args: string[]): Promise<void> {
  if (args.includes('--help') || args.includes('-h')) return stop(usage, EXIT.done);
  const call = read(args);
  if (typeof call === 'string') return stop(`${call}\n${usage}`, EXIT.badInput);
  // A reader that has had enough, such as `head`, must not end the run.
  process.stdout.on('error', () => undefined);
  try {
    const { solveDeckTo } = await import('../../solvers/single-run/solve-deck.js');
    const destination = { ...call.destination, console: (text: string) => void process.stdout.write(text) };
    const { warnings } = await solveDeckTo(destination, call.deck, { solver });
    for (const warning of warnings) process.stderr.write(`warning: ${warning}\n`);
  } catch (error) {
    const { message, status } = failureOf(error as Error);
    stop(message, status);
  }
}
