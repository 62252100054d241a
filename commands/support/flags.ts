import { Args, Flags, type Interfaces } from '@oclif/core';
import { SOLVER_NAMES } from '../../src/model/solvers.js';

/** Without `ignoreStdin`, oclif would take a script's piped input for an argument that was left out. */
export const pathArgument = (description: string): Interfaces.Arg<string> =>
  Args.string({ description, required: true, ignoreStdin: true });

export const solverFlag = Flags.option({ options: SOLVER_NAMES });

export const jobsFlag = Flags.integer({
  char: 'j',
  description: 'Model runs at a time [default: the number of processors]',
  helpValue: 'N',
  min: 1,
});
