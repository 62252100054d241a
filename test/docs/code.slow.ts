// Follows each page of the manual as a reader would: saves its files, runs its code, and compares what it prints.
import { writeFileSync } from 'node:fs';
import { expect } from 'chai';
import { expectWithin } from '../support/assertions.js';
import { needs, onPath } from '../support/programs.js';
import { blocksOf, isFile, PAGES } from './markdown.js';
import { Newcomer } from './newcomer.js';

/** These install and test the project, which is what CI is in the middle of. */
const SET_UP = /^(npm |apt-get )|\.ci\//;
/** By a word of the command that needs it. */
const PROGRAMS = { calculix: ['ccx', 'calculix-ccx'], python3: ['python3', 'python3'] };
const NUMBER = /\d+(?:\.\d+)?/g;
/** Printed numbers need only be near, so that a page outlasts a small change to a method. */
const DRIFT = 0.15;

/** Slurm has tests of its own, so its commands run here on this machine, and in the foreground. */
const commandsOf = (code) =>
  code
    .split(/\n| && /)
    .filter((line) => line && !SET_UP.test(line))
    .map((line) => line.replace(/^npx /, '').replace(' --executor slurm', '').replace(/ &$/, ''));

function expectPrinted(printed, { code, place }) {
  const wordsOf = (line) => line.replace(NUMBER, '#').replace(/\s+/g, ' ');
  for (const line of code.trimEnd().split('\n')) {
    const found = printed.split('\n').find((each) => wordsOf(each).startsWith(wordsOf(line)));
    expect(found, `${place}: "${line}" is not in\n${printed}`).to.be.a('string');
    const numbers = found.match(NUMBER);
    line.match(NUMBER)?.forEach((number, k) => expectWithin(+numbers[k], +number, DRIFT, `${place}: ${found}`));
  }
}

const RUNNERS = {
  sh: (reader, code) =>
    commandsOf(code)
      .map((command) => reader.run(command))
      .join(''),
  js: (reader, input) => reader.run('node --input-type=module', { input }),
};

describe("the manual's code", () => {
  for (const page of PAGES) {
    const blocks = blocksOf(page);
    if (!blocks.some(({ language }) => language in RUNNERS)) continue;

    it(`runs in ${page}`, function () {
      for (const [word, [program, debianPackage]] of Object.entries(PROGRAMS)) {
        if (blocks.some(({ code }) => code.includes(word))) needs(this, onPath(program), debianPackage);
      }
      const reader = new Newcomer();
      let printed = '';
      for (const block of blocks) {
        if (isFile(block)) writeFileSync(reader.path(block.note), block.code);
        else if (block.note === 'output') expectPrinted(printed, block);
        else if (block.language in RUNNERS) printed = RUNNERS[block.language](reader, block.code);
      }
    });
  }
});
