export interface MessageGroup {
  /** As the group's first evaluation gave it. */
  message: string;
  /** Of the evaluations that gave it. */
  count: number;
  /** The number of the first, from 1. */
  first_evaluation: number;
}

interface Entry {
  group: MessageGroup;
  lastEvaluation?: number;
}

const NUMBER = /(?<![\p{L}\d_])-?\d+(\.\d+)?(e[+-]?\d+)?/gu;
const KNOWN_MESSAGES = 100;

/** Counts the evaluations that give each message, taking those that differ only in their numbers as one. */
export class MessageTally {
  private readonly byPattern = new Map<string, Entry>();
  /** A million evaluations may give the same few messages. */
  private readonly byMessage = new Map<string, Entry>();

  /** Evaluations must come in order. */
  add(message: string, evaluation: number): void {
    const entry = this.byMessage.get(message) ?? this.entryFor(message, evaluation);
    if (entry.lastEvaluation !== evaluation) entry.group.count++;
    entry.lastEvaluation = evaluation;
  }

  /** The most frequent first. */
  list(): MessageGroup[] {
    return [...this.byPattern.values()].map(({ group }) => group).sort((a, b) => b.count - a.count);
  }

  private entryFor(message: string, evaluation: number): Entry {
    const pattern = message.replace(NUMBER, '#');
    const entry = this.byPattern.get(pattern) ?? { group: { message, count: 0, first_evaluation: evaluation } };
    this.byPattern.set(pattern, entry);
    if (this.byMessage.size < KNOWN_MESSAGES) this.byMessage.set(message, entry);
    return entry;
  }
}
