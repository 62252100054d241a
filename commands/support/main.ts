import { normalizeArgv } from '@oclif/core/help';
import { Config, execute } from '@oclif/core';
import { closest } from '../../src/text/names.js';
import { EXIT } from './exit.js';

/** Looks at the first two words, so it also finds a command whose topic was left out. */
function likelyCommand([first, second = '']: string[], config: Config): string | undefined {
  const commands = config.commandIDs.map((id) => id.split(':'));
  const topic = closest(
    first,
    commands.map(([word]) => word),
  );
  const within = topic ? commands.filter(([word]) => word === topic) : commands;
  const name = closest(
    topic ? second : first,
    within.map((words) => words.at(-1)!),
  );
  const meant = within.filter((words) => words.at(-1) === name).map((words) => `'numpress ${words.join(' ')}'`);
  return meant.join(' or ') || (topic && topic !== first ? `'numpress ${topic}'` : undefined);
}

function refuseUnknown(args: string[], config: Config): void {
  const words = args.slice(0, config.findTopic(args[0]) ? 2 : 1).join(' ');
  const likely = likelyCommand(args, config);
  const guess = likely ? `did you mean ${likely}? ` : '';
  const message = `numpress has no command '${words}'; ${guess}'numpress --help' lists them all`;
  process.stderr.write(`${message}\n`);
  if (args.includes('--json')) process.stdout.write(`${JSON.stringify({ error: { message } }, null, 2)}\n`);
  process.exitCode = EXIT.badInput;
}

/** oclif's own start, but it takes `help COMMAND` too, and says what an unknown command was probably meant to be. */
export async function main(given: string[], root: string): Promise<void> {
  const args = given[0] === 'help' ? [...given.slice(1), '--help'] : given;
  const config = await Config.load(root);
  const [id = '--help'] = normalizeArgv(config, [...args]);
  const isKnown = /^(--help|-h|--version|-v)$/.test(id) || config.findCommand(id) || config.findTopic(id);
  if (isKnown) await execute({ args, loadOptions: config });
  else refuseUnknown(args, config);
}
