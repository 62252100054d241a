export interface MessageGroup {
  /** As the group's first evaluation gave it. */
  message: string;
  count: number;
  /** The number of that evaluation, from 1. */
  first_evaluation: number;
}

/** Counts messages, taking those that differ only in their numbers as one. */
export class MessageTally {
  private readonly groups = new Map<string, MessageGroup>();
  private last?: { message: string; group: MessageGroup };

  add(message: string, evaluation: number): void {
    // Formulas can fail a million times with one message.
    if (this.last?.message !== message) {
      const pattern = message.replace(/(?<![\p{L}\d_])-?\d+(\.\d+)?(e[+-]?\d+)?/gu, '#');
      const group = this.groups.get(pattern) ?? { message, count: 0, first_evaluation: evaluation };
      this.groups.set(pattern, group);
      this.last = { message, group };
    }
    this.last.group.count++;
  }

  /** The most frequent first. */
  list(): MessageGroup[] {
    return [...this.groups.values()].sort((a, b) => b.count - a.count);
  }
}
