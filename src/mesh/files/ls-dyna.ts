// LS-DYNA keyword files in standard, I10, long or comma-separated fields. A part is a *PART, named by its title.
import { areNumbers, columnsOf, fortranReal, type MeshFile } from './mesh-file.js';

/** A title may start with a star too, so only the keywords that are read may be indented. */
const HEADING = /^(?:\s+(?=\*(?:NODE|ELEMENT|PART|END|KEYWORD|INCLUDE)))?\*(\w+)\s*([+%-]?)/i;

interface Card {
  text: string;
  line: number;
}

interface Block {
  keyword: string;
  line: number;
  /** Of a node's or an element's number. */
  idWidth: number;
  cards: Card[];
}

/** Parted by commas or in columns, as LS-DYNA reads them, or else by tabs or spaces. */
function fieldsOf({ text }: Card, widths: readonly number[]): string[] {
  const cut = (fields: string[]): string[] => widths.map((_, place) => fields[place]?.trim() ?? '');
  const content = text.split('$', 1)[0];
  const byCommas = cut(content.split(',', widths.length));
  if (content.includes(',') && areNumbers(byCommas)) return byCommas;
  const [columns, words] = [columnsOf(content, widths), content.trim().split(/\s+/, widths.length)];
  // Full columns run into each other. Columns that cut through shorter words would give other numbers.
  const areFull = words.some(({ length }) => length > Math.max(...widths));
  const areAligned = columns[0] !== '' && columns.filter(Boolean).every((field, place) => field === words[place]);
  const usual = !content.includes('\t') && (areAligned || (areFull && areNumbers(columns))) ? columns : cut(words);
  return content.includes(',') && !areNumbers(usual) ? byCommas : usual;
}

export function readLsDyna(file: MeshFile, lines: readonly string[]): void {
  for (const block of blocksOf(lines)) {
    if (block.keyword === 'NODE') readNodes(file, block);
    else if (/^INCLUDE(?!_PATH)/.test(block.keyword))
      file.fail('*INCLUDE is not followed; name the file that holds the mesh itself', block.line);
    else if (/^ELEMENT_T?SHELL/.test(block.keyword)) readShells(file, block);
    else if (/^PART(_CONTACT|_INERTIA|_COMPOSITE|$)/.test(block.keyword)) readTitles(file, block);
    else file.checkSpelling(block.keyword, ['NODE', 'ELEMENT_SHELL'], block.line);
  }
}

function blocksOf(lines: readonly string[]): Block[] {
  const blocks: Block[] = [];
  let usualWidth = 8;
  for (const [index, text] of lines.entries()) {
    const heading = HEADING.exec(text)?.map((part) => part.toUpperCase());
    if (heading?.[1] === 'END') break;
    if (heading?.[1] === 'KEYWORD') usualWidth = /long\s*=\s*y/i.test(text) ? 20 : /i10\s*=\s*y/i.test(text) ? 10 : 8;
    if (heading) {
      const idWidth = { '+': 20, '%': 10, '-': 8 }[heading[2]] ?? usualWidth;
      blocks.push({ keyword: heading[1], line: index + 1, idWidth, cards: [] });
    } else if (!/^\s*\$/.test(text)) blocks.at(-1)?.cards.push({ text, line: index + 1 });
  }
  return blocks;
}

function readNodes(file: MeshFile, { idWidth, cards }: Block): void {
  const width = Math.max(idWidth, 16);
  for (const card of cards.filter(({ text }) => text.trim())) {
    const [id, ...place] = fieldsOf(card, [idWidth, width, width, width]);
    file.addNode([id, ...place.map(fortranReal)], card.line);
  }
}

function readShells(file: MeshFile, { keyword, line, idWidth, cards }: Block): void {
  const options = /^ELEMENT_SHELL(_THICKNESS)?(_BETA|_MCID)?(_OFFSET)?$/.exec(keyword);
  if (!options) file.fail(`*${keyword} cannot be read; export the mesh with plain *ELEMENT_SHELL`, line);
  const cardsEach = 1 + (options[1] || options[2] ? 1 : 0) + (options[3] ? 1 : 0);
  for (const card of cards.filter(({ text }, index) => index % cardsEach === 0 && text.trim())) {
    const fields = fieldsOf(card, Array<number>(6).fill(idWidth));
    const numbers = file.numbers(fields, Number(fields[5]) === 0 ? 5 : 6, card.line);
    if (numbers) file.addFace(numbers.slice(2), numbers[1], card.line);
  }
}

function readTitles(file: MeshFile, { keyword, idWidth, cards }: Block): void {
  // Only a plain *PART has a known number of cards, so only there can further parts be told apart.
  const step = keyword === 'PART' ? 2 : cards.length;
  for (let index = 0; index + 1 < cards.length; index += step) {
    const [id] = fieldsOf(cards[index + 1], [Math.max(idWidth, 10)]);
    file.partNames.set(Number(id), cards[index].text.trim());
  }
}
