// A page as one HTML file that needs nothing else. Its words can be read even where scripts are off.
import { readFileSync } from 'node:fs';
import { writeAtomically } from '../files.js';
import { packagePath, VERSION } from '../package.js';
import { escapeMarkup as escaped } from '../text/escape.js';
import type { Block, Page, Section } from './page.js';

/** The page may reach nothing outside itself. Vega compiles its expressions to functions. */
const POLICY =
  "default-src 'none'; script-src 'unsafe-inline' 'unsafe-eval'; style-src 'unsafe-inline'; img-src data: blob:";

const asset = (name: string): string => readFileSync(packagePath(`dist/report/${name}`), 'utf8');
const element = (tag: string, words: string | undefined): string => (words ? `<${tag}>${escaped(words)}</${tag}>` : '');

/** Without a `<`, no text in it can end the element. */
const dataScript = (value: object): string =>
  `<script type="application/json">${JSON.stringify(value).replaceAll('<', '\\u003c')}</script>`;

function tableOf(rows: string[][], head?: string[]): string {
  const isNumeric = (column: number): boolean => column > 0 && rows.every((row) => /^([-\d]|$)/.test(row[column]));
  const alignments = (head ?? []).map((_, column) => (isNumeric(column) ? ' class="number"' : ''));
  const rowOf = (cells: string[], tag: string): string =>
    `<tr>${cells.map((cell, k) => `<${tag}${alignments[k] ?? ''}>${escaped(cell)}</${tag}>`).join('')}</tr>`;
  const body = rows.map((cells) => rowOf(cells, 'td')).join('\n');
  return `<div class="table"><table>${head ? `<thead>${rowOf(head, 'th')}</thead>` : ''}<tbody>${body}</tbody></table></div>`;
}

function blockOf(block: Block): string {
  switch (block.type) {
    case 'text':
      return element('p', block.text);
    case 'verbatim':
      return `<pre>${block.text.split(/\r?\n/).map(escaped).join('\n')}</pre>`;
    case 'table':
      return tableOf(block.rows, block.head);
    case 'chart':
      return `<figure class="chart">${element('h3', block.title)}${dataScript(block)}${element('figcaption', block.note)}</figure>`;
    case 'part':
      return `<figure class="part${block.title ? ' half' : ''}">${element('h3', block.title)}${dataScript(block)}</figure>`;
  }
}

const sectionOf = ({ heading, blocks }: Section): string =>
  `<section>${element('h2', heading)}\n${blocks.map(blockOf).join('\n')}</section>`;

function headerOf({ kind, title, answer, tone, figures, warnings }: Page): string {
  const tiles = figures.map(([label, value]) => `<div>${element('dt', label)}${element('dd', value)}</div>`);
  const list = warnings.map((warning) => element('li', warning)).join('');
  return [
    `<header>${element('small', kind)}${element('h1', title)}`,
    `<p class="answer ${tone}">${escaped(answer)}</p>`,
    list && `<div class="warnings"><h2>Warnings</h2><ul>${list}</ul></div>`,
    `<dl class="figures">${tiles.join('')}</dl></header>`,
  ].join('\n');
}

export function writePage(path: string, page: Page): void {
  const sections = page.sections.filter(({ blocks }) => blocks.length > 0);
  const types = new Set(sections.flatMap(({ blocks }) => blocks.map(({ type }) => type)));
  const scripts = (['chart', 'part'] as const).filter((type) => types.has(type));
  const html = [
    '<!doctype html>\n<html lang="en">\n<head>\n<meta charset="utf-8">',
    `<meta http-equiv="Content-Security-Policy" content="${POLICY}">`,
    '<meta name="viewport" content="width=device-width, initial-scale=1">\n<link rel="icon" href="data:,">',
    `${element('title', page.title)}\n<style>${asset('report.css')}</style>\n</head>\n<body>\n<main>`,
    headerOf(page),
    scripts.length > 0 ? '<noscript><p>The pictures need JavaScript.</p></noscript>' : '',
    ...sections.map(sectionOf),
    `<footer>Drawn by numpress ${VERSION}</footer>\n</main>`,
    ...scripts.map((type) => `<script>${asset(`${type}.js`)}</script>`),
    '</body>\n</html>\n',
  ];
  writeAtomically(path, html.join('\n'));
}
