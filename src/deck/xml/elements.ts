import { XMLParser } from 'fast-xml-parser';
import { decodeEntities } from './entities.js';
import type { Outline, Place } from './outline.js';

/** A block as XML sees it, before the grammar gives it a meaning. */
export interface XmlElement extends Place {
  name: string;
  attributes: [name: string, text: string][];
  text: string;
  children: XmlElement[];
}

type ParsedNode = Record<string, unknown>;

const TEXT = '#text';
const ATTRIBUTES = ':@';

const parser = new XMLParser({
  preserveOrder: true,
  ignoreAttributes: false,
  attributeNamePrefix: '',
  parseTagValue: false,
  processEntities: false,
  trimValues: false,
  jPath: false,
});

/** The outermost blocks of an outline. */
export function elementsOf({ xml, places }: Outline): XmlElement[] {
  let next = 0;
  const elementsIn = (nodes: ParsedNode[]): XmlElement[] => nodes.filter((node) => !(TEXT in node)).map(elementOf);
  const elementOf = (node: ParsedNode): XmlElement => {
    const place = places[next++];
    const name = Object.keys(node).find((key) => key !== ATTRIBUTES)!;
    const content = node[name] as ParsedNode[];
    const attributes = Object.entries((node[ATTRIBUTES] ?? {}) as Record<string, string>);
    return {
      ...place,
      name,
      attributes: attributes.map(([key, text]) => [key, decodeEntities(text)]),
      text: decodeEntities(content.map((child) => child[TEXT] ?? '').join(' ')).trim(),
      children: elementsIn(content),
    };
  };
  return elementsIn(parser.parse(xml));
}
