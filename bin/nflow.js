#!/usr/bin/env node
import { NFLOW, runProgram } from '../dist/commands/support/original-programs.js';

await runProgram(NFLOW, process.argv.slice(2));
