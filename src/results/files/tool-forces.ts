// NAME.forces.csv: each tool's force against the stroke.
import { textCells } from '../../text/escape.js';
import type { SolveResult } from '../result.js';
import { strokeOf } from '../stroke.js';
import { writeLines } from './text-file.js';

const COLUMNS = ['displacement', 'force'] as const;

export function writeToolForces(path: string, result: Pick<SolveResult, 'model' | 'history'>): void {
  const { model, history } = result;
  const stroke = strokeOf(result);
  const headings = model.tools.flatMap(({ name }) =>
    COLUMNS.flatMap((key) => [...'xyz'].map((axis) => `${name}.${key}_${axis}`)),
  );
  writeLines(path, (file) => {
    file.line(textCells(['stage', 'time', 'stroke', ...headings]));
    history.forEach(({ stage, time, tools }, point) => {
      const numbers = [
        time,
        stroke?.travel[point] ?? 0,
        ...tools.flatMap((tool) => COLUMNS.flatMap((key) => tool[key])),
      ];
      file.line(`${textCells([model.stages[stage].name])},${numbers.join()}`);
    });
  });
}
