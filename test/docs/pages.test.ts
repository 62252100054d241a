import { existsSync } from 'node:fs';
import { posix } from 'node:path';
import { expect } from 'chai';
import { z } from 'zod';
import { jsonSchemaOf } from '../../scripts/reference/json-schema.js';
import { keysIn } from '../../scripts/reference/keys.js';
import { referencePages } from '../../scripts/reference/pages.js';
import { projectPath } from '../support/cli.js';
import { blocksOf, PAGES, proseOf, textOf } from './markdown.js';

const anchorOf = (heading) =>
  heading
    .toLowerCase()
    .replace(/[^\w -]/g, '')
    .replaceAll(' ', '-');
const anchorsOf = (page) => [...proseOf(page).matchAll(/^#+ (.*)/gm)].map(([, heading]) => anchorOf(heading));

function linksOf(page) {
  const targets = [
    ...proseOf(page)
      .replace(/`[^`\n]*`/g, 'code')
      .matchAll(/\]\(([^)]+)\)/g),
  ].map(([, target]) => target);
  return targets
    .filter((target) => !target.includes('://'))
    .map((target) => {
      const [file, anchor] = target.split('#');
      return { file: file ? posix.join(posix.dirname(page), file) : page, anchor, place: `${page}: ${target}` };
    });
}

describe('the manual', () => {
  it('has current reference pages and a current diagram; if not, run `npm run docs`', async () => {
    for (const [name, text] of Object.entries(await referencePages()))
      expect(textOf(`docs/${name}`), name).to.equal(text);
  });

  it('gets no reference page while a key lacks a description', () => {
    const schema = z.object({ run: z.object({ timeout: z.number() }).describe('The runs.') });
    expect(() => keysIn(jsonSchemaOf(schema))).to.throw('run.timeout has no description');
  });

  it('links only to files and headings that exist', () => {
    const leadsNowhere = ({ file, anchor }) =>
      !existsSync(projectPath(file)) || (anchor && !anchorsOf(file).includes(anchor));
    expect(
      PAGES.flatMap(linksOf)
        .filter(leadsNowhere)
        .map(({ place }) => place),
    ).to.deep.equal([]);
  });

  it('names only files of the project that exist', () => {
    const PATH = /(?<![\w/.-])(?:bench|bin|commands|docs|examples|scripts|solvers|src|studies|test)\/[\w./-]*\w/g;
    const missing = PAGES.flatMap((page) =>
      (textOf(page).match(PATH) ?? [])
        .filter((path) => !/\.study\b/.test(path) && !existsSync(projectPath(path)))
        .map((path) => `${page}: ${path}`),
    );
    expect(missing).to.deep.equal([]);
  });

  it('has its code only in the kinds of block that the tests run', () => {
    const unrun = PAGES.flatMap(blocksOf).filter(({ language }) =>
      /^(ts|typescript|javascript|bash|shell|console|yml)$/.test(language),
    );
    expect(unrun.map(({ place }) => place)).to.deep.equal([]);
    for (const page of PAGES) expect(proseOf(page), page).not.to.match(/^ {4}(numpress|nflow)/m);
  });

  it('documents everything that index.ts exports', () => {
    const lists = [...textOf('index.ts').matchAll(/^export (?:type )?\{([^}]*)\}/gm)].map(([, list]) => list);
    const names = lists
      .join()
      .match(/\w+/g)
      .filter((word) => word !== 'type');
    expect(names).to.include('runStudy');
    expect(names.filter((name) => !new RegExp(`\`${name}[\`(]`).test(textOf('docs/api.md')))).to.deep.equal([]);
  });

  it('lists every page in the README', () => {
    expect(linksOf('README.md').map(({ file }) => file)).to.include.members(PAGES.slice(1));
  });
});
