import { Flags } from '@oclif/core';

export const jobsFlag = Flags.integer({
  char: 'j',
  description: 'Model runs at a time [default: the number of processors]',
  helpValue: 'N',
  min: 1,
});
