// fast-xml-parser builds the tree of a deck, with its attributes, text, CDATA and entities.
import { XMLParser } from 'fast-xml-parser';
import type { NumberStyle } from '../../text/numbers.js';
import type { ProblemList } from '../../text/problem-list.js';
import type { Leaf } from './bulk.js';
import { type Place, XmlScan } from './scan.js';

/** A block as XML sees it, before the grammar gives it a meaning. */
export interface XmlElement extends Place, Pick<Leaf, 'name' | 'attributes' | 'text'> {
  children: XmlElement[];
}

type ParsedNode = Record<string, unknown>;

const TEXT = '#text';
const ATTRIBUTES = ':@';
/** In version 1.0 the parser would drop numbered control characters. */
const DECLARATION = '<?xml version="1.1"?>';

const ENTITIES = Object.entries({ amp: '&', lt: '<', gt: '>', quot: '"', apos: "'" });

const parser = new XMLParser({
  preserveOrder: true,
  ignoreDeclaration: true,
  ignoreAttributes: false,
  attributeNamePrefix: '',
  parseTagValue: false,
  trimValues: false,
  jPath: false,
  // This turns numbered characters on. The scan drops any DOCTYPE, so no other entity can expand or name a file.
  htmlEntities: Object.fromEntries([...ENTITIES, ...ENTITIES.map(([name, sign]) => [name.toUpperCase(), sign])]),
});

/** The outermost blocks. Throws an `InputError` where the tags or their nesting are past guessing. */
export function elementsOf(text: string, style: NumberStyle, problems: ProblemList): XmlElement[] {
  const { xml, places } = new XmlScan(text, style, problems).run();
  let next = 0;
  const elementsIn = (nodes: ParsedNode[]): XmlElement[] => nodes.filter((node) => !(TEXT in node)).map(elementOf);
  const elementOf = (node: ParsedNode): XmlElement => {
    const name = Object.keys(node).find((key) => key !== ATTRIBUTES)!;
    const content = node[name] as ParsedNode[];
    const pieces = content.map((child) => child[TEXT] ?? ' ');
    const attributes = Object.entries((node[ATTRIBUTES] ?? {}) as Record<string, string>);
    return { ...places[next++], name, attributes, text: pieces.join('').trim(), children: elementsIn(content) };
  };
  return elementsIn(parser.parse(DECLARATION + xml));
}
