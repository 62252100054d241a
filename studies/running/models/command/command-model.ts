import { statSync } from 'node:fs';
import { basename } from 'node:path';
import { pathToFileURL } from 'node:url';
import { RunError } from '../../../../src/errors.js';
import { packagePath } from '../../../../src/package.js';
import { readBytes } from '../../../../src/text/decode.js';
import { spelledAs, suggest } from '../../../../src/text/names.js';
import { readWith } from '../../../../src/text/yaml-schema.js';
import type { YamlSource } from '../../../../src/text/yaml-source.js';
import { named, type Expression } from '../../../plan/formulas/expression.js';
import { evaluateAt } from '../../../plan/formulas/interpreter.js';
import { faultOf, type Job, type OutputRequest, type RunnerSetup } from '../../../plan/job.js';
import { readInput, type ModelContext, type ModelKind } from '../../../plan/plan-model.js';
import { fingerprintOf } from '../../fingerprint.js';
import { runOnce } from '../../workers/local-pool.js';
import { patternOf } from './extract.js';
import {
  checkScript,
  expand,
  filesInArguments,
  locate,
  locateProgram,
  nameOfCopy,
  PLAN_DIR,
  staysInside,
} from './locate.js';
import { TemplateReader } from './read-template.js';
import type { CommandRunSettings } from './runner.js';
import { commandSchema, type CommandBlock, type Extractor } from './schema.js';
import { watch, type WatchedFile } from './watched-files.js';

/** Raise it when the same block comes to mean other inputs or outputs. Other releases of numpress keep the runs. */
const PROTOCOL = 1;
const TRIAL_SECONDS = 10;
/** Larger files count in the fingerprint, but the study's folder keeps no copy. */
const LARGEST_COPY = 5e6;

const mapValues = <From, To>(
  block: Record<string, From>,
  change: (value: From, key: string) => To,
): Record<string, To> => Object.fromEntries(Object.entries(block).map(([key, value]) => [key, change(value, key)]));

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
function checkBlock(block: CommandBlock, source: YamlSource): void {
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

/** What inputs.json holds: every variable, unless the plan chooses. */
function namedInputs({ inputs }: CommandBlock, context: ModelContext): Record<string, Expression> {
  if (Object.keys(inputs).length > 0) {
    return mapValues(inputs, (text, name) => readInput(text, ['model', 'inputs', name], context));
  }
  return Object.fromEntries([...context.vocabulary.names.keys()].sort().map((name) => [name, named(name)]));
}

function filesReadInPlace(block: CommandBlock, source: YamlSource): WatchedFile[] {
  const listed = (['files', 'depends_on'] as const).flatMap((key) =>
    block[key].map((name, index) => [name, locate(name, ['model', key, index], source)]),
  );
  source.stopOnProblems();
  return [...filesInArguments(block, source), ...listed].map(([name, path]) => watch(name, path));
}

function checkOutput({ args }: OutputRequest, extracted: string[]): string | undefined {
  const [name] = args;
  if (args.length !== 1 || typeof name !== 'string') return "output() takes one name in quotes, as in output('stress')";
  if (extracted.length === 0 || extracted.includes(spelledAs(name, extracted))) return undefined;
  return `model.extract has no ${name}; ${suggest(name, extracted)}`;
}

async function timeTrialRun(runner: RunnerSetup, job: Job): Promise<number | undefined> {
  const outcome = await runOnce(runner, job, { timeout: TRIAL_SECONDS });
  if ('failure' in outcome && outcome.failure.kind === 'timeout') return undefined;
  const fault = faultOf(job, outcome);
  if (fault !== undefined) throw new RunError(fault);
  return outcome.seconds;
}

function runSettingsOf(
  block: CommandBlock,
  context: ModelContext,
): [CommandRunSettings, Expression[], Map<string, Buffer>] {
  const { source } = context;
  const program = locateProgram(block, source);
  const byName = namedInputs(block, context);
  const inputs = Object.values(byName);
  const reader = new TemplateReader(inputs, context);
  const places = mapValues(block.templates, (file, name) => locate(file, ['model', 'templates', name], source));
  const watched = filesReadInPlace(block, source);

  const files = new Map(Object.entries(block.templates).map(([name, file]) => [file, readBytes(places[name])]));
  const templates = mapValues(block.templates, (file, name) =>
    reader.file(file, files.get(file)!, ['model', 'templates', name]),
  );
  const args = block.command.slice(1).map((text, index) => {
    const { name, parts } = reader.argument(text, ['model', 'command', index + 1]);
    return { name, parts: parts.map((part) => (typeof part === 'string' ? expand(part, source) : part)) };
  });
  source.stopOnProblems();
  for (const { name, path } of watched) if (statSync(path).size <= LARGEST_COPY) files.set(name, readBytes(path));

  const settings = {
    program,
    args,
    env: mapValues(block.env, (value) => expand(value, source)),
    names: Object.keys(byName),
    templates,
    copies: Object.fromEntries(block.files.map((name) => [nameOfCopy(name), locate(name, [], source)])),
    extractors: block.extract,
    watched: [watch(basename(program), program), ...watched],
  };
  return [settings, inputs, files];
}

export const readCommandModel: ModelKind = async (written, context) => {
  const block = readWith(commandSchema, written, ['model'], context.source);
  if (!block) return undefined;
  checkBlock(block, context.source);
  const [settings, inputs, files] = runSettingsOf(block, context);
  const runner = { module: pathToFileURL(packagePath('dist/studies/running/models/command/runner.js')).href, settings };
  const { command, env, version, extract } = block;
  const { names, templates, copies, watched } = settings;
  // The command counts as it was written, so that the plan's folder may move.
  const identity = [PROTOCOL, command, env, version, extract, names, templates, Object.keys(copies)];
  const extracted = Object.keys(extract);
  return {
    describe: () => `the command ${command.join(' ').replaceAll(`${PLAN_DIR}/`, '').replace(/\s+/g, ' ')}`,
    warnings: [],
    inputs,
    functions: ['output'],
    exampleCall: `output("${extracted[0] ?? 'stress'}")`,
    checkOutput: (request) => checkOutput(request, extracted),
    noise: block.noise,
    fingerprint: fingerprintOf(JSON.stringify(identity), ...watched.map(({ digest }) => digest)),
    files,
    runner,
    estimateSeconds: (outputs) =>
      timeTrialRun(runner, { inputs: inputs.map((formula) => evaluateAt(formula, context.nominal)), outputs }),
  };
};
