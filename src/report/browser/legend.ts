import type { ColourMap } from '../page.js';
import { make } from './dom.js';

const TICKS = 5;

export function numberText(value: number, digits = 4): string {
  const size = Math.abs(value);
  return size > 0 && (size < 1e-3 || size >= 1e6)
    ? value.toExponential(digits - 1)
    : `${Number(value.toPrecision(digits))}`;
}

function swatch(background: string): HTMLElement {
  const patch = make('i');
  patch.style.background = background;
  return patch;
}

export function legendOf({ colours, categories, range: [low, high] }: ColourMap): HTMLElement {
  if (categories) {
    return make(
      'div',
      { className: 'categories' },
      ...categories.map((name, k) => make('span', {}, swatch(colours[k]), name)),
    );
  }
  const ticks = Array.from({ length: TICKS }, (_, k) => (low * (TICKS - 1 - k) + high * k) / (TICKS - 1));
  const digits = [3, 4, 5, 6].find((count) => new Set(ticks.map((tick) => numberText(tick, count))).size === TICKS);
  const labels = make('div', {}, ...ticks.map((tick) => make('span', {}, numberText(tick, digits))));
  return make('div', { className: 'ramp' }, swatch(`linear-gradient(to right, ${colours.join()})`), labels);
}
