#!/usr/bin/env node
import { NUMPRESS_EXPLICIT, runProgram } from '../dist/commands/support/original-programs.js';

await runProgram(NUMPRESS_EXPLICIT, process.argv.slice(2));
