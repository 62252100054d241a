/** A tooling cannot be built. The caller knows the file, and turns `path` into its line. */
export class ToolingError extends Error {
  override readonly name = 'ToolingError';
  /** The keys that lead to the value at fault. */
  readonly path: readonly string[];

  constructor(
    key: string,
    /** What is wrong, and what to write instead. */
    readonly problem: string,
  ) {
    super(`${key}: ${problem}`);
    this.path = key.split('.');
  }
}
