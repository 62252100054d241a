// A FILE attribute becomes POINT blocks as the deck is read, so that all else sees one kind of curve.
import { InputError } from '../errors.js';
import type { InputFiles } from '../text/input-files.js';
import type { ProblemList } from '../text/problem-list.js';
import { readFormingLimitCurve, readHardeningCurve } from '../text/table/material-curves.js';
import { pointBlocks } from './tree/compose.js';
import { type Block, lineOf } from './tree/deck.js';

/** After a problem, the block keeps its FILE. Text that did not come from a file has no `files` to read. */
export function withCurveFile(block: Block, files: InputFiles | undefined, problems: ProblemList): Block {
  const { FILE: name, ...attributes } = block.attributes;
  const isHardening = block.name === 'YIELD_FUNCTION';
  if (typeof name !== 'string' || name === '' || (isHardening && (attributes.TYPE ?? 'discrete') !== 'discrete'))
    return block;
  const fault = block.children.some((child) => child.name === 'POINT')
    ? `${block.name} has both a FILE and POINT blocks; keep one of the two`
    : files
      ? files.absence(name)
      : 'a deck that is given as text reads no FILE; write POINT blocks, or use readDeck';
  if (fault || !files) {
    problems.add('file', lineOf(block, 'FILE'), fault!);
    return block;
  }
  try {
    const points = isHardening ? readHardeningCurve(files, name, 'as written') : readFormingLimitCurve(files, name);
    const children = pointBlocks(points).map((point) => ({ ...point, line: block.line }));
    return { ...block, attributes, children: [...children, ...block.children] };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    for (const problem of error.problems) problems.adopt(problem);
    return block;
  }
}
