import { XMLBuilder } from 'fast-xml-parser';
import { escapeMarkup } from './escape.js';

export const XML_DECLARATION = '<?xml version="1.0"?>';

const builder = new XMLBuilder({
  preserveOrder: true,
  ignoreAttributes: false,
  attributeNamePrefix: '',
  format: true,
  indentBy: ' ',
  suppressEmptyNode: true,
  // The builder's own escaping leaves line breaks in attributes, where they read back as spaces.
  processEntities: false,
  attributeValueProcessor: (_, value) => escapeMarkup(`${value}`),
});

/** A string among the children is written as it is, without escaping. */
export function xmlElement(name: string, attributes: object, children: readonly (object | string)[] = []): object {
  return {
    [name]: children.map((child) => (typeof child === 'string' ? { '#text': child } : child)),
    ':@': attributes,
  };
}

/** Apostrophes need no escaping between double quotes, and titles read better without. */
export const xmlText = (element: object): string => builder.build([element]).trimStart().replaceAll('&apos;', "'");
