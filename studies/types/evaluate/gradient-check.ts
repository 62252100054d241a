export type GradientTable = Record<string, Record<string, number>>;

export interface GradientCheck {
  semi: GradientTable;
  fdm: GradientTable;
  /** Relative to the fdm derivative. */
  differences: GradientTable;
  agrees: boolean;
}

export const AGREEMENT = 0.02;
/** A variable whose effect is under this share of the strongest one's is compared as if it were that strong. */
const NEGLIGIBLE = 0.05;

/** `spreads` are how far each variable varies, which makes their effects comparable. */
export function compareGradients(
  semi: GradientTable,
  fdm: GradientTable,
  spreads: ReadonlyMap<string, number>,
): GradientCheck {
  const rows = Object.entries(fdm).map(([response, slopes]) => {
    const effect = (table: GradientTable, name: string): number => table[response][name] * spreads.get(name)!;
    const names = Object.keys(slopes);
    const floor =
      NEGLIGIBLE * Math.max(...names.flatMap((name) => [effect(semi, name), effect(fdm, name)].map(Math.abs)));
    const difference = (name: string): number =>
      floor === 0 ? 0 : Math.abs(effect(semi, name) - effect(fdm, name)) / Math.max(Math.abs(effect(fdm, name)), floor);
    return [response, Object.fromEntries(names.map((name) => [name, difference(name)]))] as const;
  });
  const agrees = rows.every(([, row]) => Object.values(row).every((difference) => difference <= AGREEMENT));
  return { semi, fdm, differences: Object.fromEntries(rows), agrees };
}
