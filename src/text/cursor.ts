/** A place in a text that only moves forward, and so can count lines in linear time. */
export class Cursor {
  offset = 0;
  private lineNumber = 1;
  private lineEnd: number;

  constructor(readonly text: string) {
    this.lineEnd = text.indexOf('\n');
  }

  get line(): number {
    while (this.lineEnd >= 0 && this.lineEnd < this.offset) {
      this.lineNumber++;
      this.lineEnd = this.text.indexOf('\n', this.lineEnd + 1);
    }
    return this.lineNumber;
  }

  /** What a sticky pattern matches here. */
  peek(pattern: RegExp): RegExpExecArray | null {
    pattern.lastIndex = this.offset;
    return pattern.exec(this.text);
  }

  /** Moves past what a sticky pattern matches here. */
  take(pattern: RegExp): RegExpExecArray | null {
    const match = this.peek(pattern);
    if (match) this.offset += match[0].length;
    return match;
  }

  /** Moves past the next `mark`, and gives the text before it. Stays where there is none. */
  takeUntil(mark: string): string | undefined {
    const end = this.text.indexOf(mark, this.offset);
    if (end < 0) return undefined;
    const passed = this.text.slice(this.offset, end);
    this.offset = end + mark.length;
    return passed;
  }
}
