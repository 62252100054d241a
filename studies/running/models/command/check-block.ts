import type { YamlSource } from '../../../../src/text/yaml-source.js';
import { patternOf } from './extract.js';
import { checkScript, staysInside } from './locate.js';
import type { CommandBlock, Extractor } from './schema.js';

const INSIDE = "this lies outside the run's folder; write a name such as job.inp";
const SHELL_SIGNS = ['|', '<', '>', '>>', '2>', '2>&1', '&&'];

function extractorProblem({ file, regex, column, json }: Extractor): string | undefined {
  if ([regex, column, json].filter((each) => each !== undefined).length !== 1) {
    return 'write exactly one of regex (for text), column (for CSV) and json';
  }
  if (file !== undefined && !staysInside(file)) return INSIDE;
  try {
    if (regex !== undefined) patternOf(regex);
    return undefined;
  } catch (error) {
    return `${(error as Error).message}; put a backslash before a bracket or * that stands for itself`;
  }
}

/** Reports the mistakes that the schema cannot see. */
export function checkBlock(block: CommandBlock, source: YamlSource): void {
  checkScript(block, source);
  const sign = block.command.findIndex((word) => SHELL_SIGNS.includes(word));
  if (sign > 0) {
    const advice = 'what the program prints is in stdout.txt, and a script of your own can join programs';
    source.warn(['model', 'command', sign], `there is no shell, so this is only an argument; ${advice}`);
  }
  for (const name of Object.keys(block.templates)) {
    if (!staysInside(name)) source.report(['model', 'templates', name], INSIDE);
  }
  for (const [name, extractor] of Object.entries(block.extract)) {
    const problem = extractorProblem(extractor);
    if (problem) source.report(['model', 'extract', name], problem);
  }
}
