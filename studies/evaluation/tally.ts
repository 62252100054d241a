export interface MessageGroup {
  /** As the group's first evaluation gave it. */
  message: string;
  /** Of the evaluations that gave it. */
  count: number;
  /** The number of the first, from 1. */
  first_evaluation: number;
}

const NUMBER = /(?<![\p{L}\d_])-?\d+(\.\d+)?(e[+-]?\d+)?/gu;
const KNOWN_MESSAGES = 100;

/** Counts the evaluations that give each message, taking those that differ only in their numbers as one. */
export class MessageTally {
  private readonly groups = new Map<string, { group: MessageGroup; lastEvaluation?: number }>();
  /** Formulas can fail a million times with a few messages. */
  private readonly patterns = new Map<string, string>();

  /** Evaluations must come in order. */
  add(message: string, evaluation: number): void {
    const pattern = this.patterns.get(message) ?? message.replace(NUMBER, '#');
    if (this.patterns.size < KNOWN_MESSAGES) this.patterns.set(message, pattern);
    const entry = this.groups.get(pattern) ?? { group: { message, count: 0, first_evaluation: evaluation } };
    if (entry.lastEvaluation !== evaluation) entry.group.count++;
    entry.lastEvaluation = evaluation;
    this.groups.set(pattern, entry);
  }

  /** The most frequent first. */
  list(): MessageGroup[] {
    return [...this.groups.values()].map(({ group }) => group).sort((a, b) => b.count - a.count);
  }
}
