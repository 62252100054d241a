import { readdirSync, readFileSync } from 'node:fs';
import { projectPath } from '../support/cli.js';

const FENCE = /^( *)```(\w*)(.*)\n([^]*?)^\1```$/gm;

/** The README and every page of the manual, by their paths in the project. */
export const PAGES = [
  'README.md',
  ...readdirSync(projectPath('docs'))
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name}`),
];

export const textOf = (page) => readFileSync(projectPath(page), 'utf8');
export const proseOf = (page) => textOf(page).replace(FENCE, '');

/** `note` is what follows the language on the opening line. */
export function blocksOf(page) {
  const text = textOf(page);
  return [...text.matchAll(FENCE)].map(({ 1: indent, 2: language, 3: note, 4: body, index }) => ({
    language,
    note: note.trim(),
    code: body.replace(new RegExp(`^${indent}`, 'gm'), ''),
    place: `${page}:${text.slice(0, index).split('\n').length}`,
  }));
}

/** Whether the block is the content of the file that its note names. */
export const isFile = ({ note }) => /^[\w-]+\.\w+$/.test(note);
