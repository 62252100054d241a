import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { writeDeck } from '../../src/deck/write.js';
import { deckFromTooling } from '../../src/tooling/read-tooling.js';
import { scratchFolder } from './cli.js';

const TOOLING = `
title: Small cup
shape: box
symmetry: quarter
punch: { width: 70, length: 70, corner_radius: 10, nose_radius: 8 }
die: { clearance: 2, radius: 5 }
blank: { width: 120, length: 120, element_size: 6 }
material: numisheet93-steel
process: { depth: 8, holder_force: 19600, friction: 0.144 }
`;

/** Writes cup.xml, a coarse quarter of a cup that solves in a moment, with each `[old, new]` replaced in its text. */
export function smallCup(solver, changes = [], folder = scratchFolder()) {
  writeFileSync(join(folder, 'tooling.yaml'), TOOLING);
  const text = changes.reduce(
    (before, [old, replacement]) => {
      expect(before.search(old), `the deck holds ${old}`).to.be.at.least(0);
      return before.replace(old, replacement);
    },
    writeDeck(deckFromTooling(join(folder, 'tooling.yaml'), solver).deck),
  );
  writeFileSync(join(folder, 'cup.xml'), text);
  return join(folder, 'cup.xml');
}

export const outputBlock = (attributes, frequency, after = '') => [
  /<OUTPUT[^]*?<\/OUTPUT>/,
  `<OUTPUT ${attributes}><FREQ>${frequency}</FREQ></OUTPUT>${after}`,
];

export const projectWith = (attributes) => [/<PROJECT [^>]*>/, () => `<PROJECT ${attributes}>`];

export const frictionParameter = (name = 'friction') => [
  '</STAGE>',
  `<SENSITIVITY><PARAMETER ID="${name}" PERTURBATION="0.001"><CONTACT_PAIRS>` +
    '<CONTACT_PAIR ID="die"><FRICTION COEFF="0.145"/></CONTACT_PAIR></CONTACT_PAIRS></PARAMETER></SENSITIVITY></STAGE>',
];

/** Markup, a script's end, quotes, a backslash and a spreadsheet's formula; and the same as XML must have it. */
export const ODD_TEXT = `=1+1 </script><img src=x onerror=alert(1)> \\"'& Łódź`;
export const ODD_XML = ODD_TEXT.replaceAll('&', '&amp;').replaceAll('<', '&lt;').replaceAll('"', '&quot;');
