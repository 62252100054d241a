import { MAX_TEXT_BYTES } from '../text/decode.js';

export const LIMITS = {
  bytes: MAX_TEXT_BYTES,
  nesting: 32,
  attributes: 100,
  /** Characters in the text of a block or an attribute. */
  text: 100_000,
  /** Nodes and elements together. */
  rows: 10_000_000,
  /** All other blocks. */
  blocks: 1_000_000,
  /** Of an ID, which must fit 32 bits. */
  id: 2 ** 31 - 1,
  layers: 100,
} as const;
