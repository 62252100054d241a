import { evaluateAt } from '../../plan/formulas/interpreter.js';
import type { Session, StudyContext } from '../study-type.js';
import type { Trial } from '../../methods/optimize/problem.js';

export function keepDeck({ values }: Trial, { model }: StudyContext, session: Session): string | undefined {
  const text = model?.deckText?.(model.inputs.map((formula) => evaluateAt(formula, values)));
  return text && session.keepDeck(text);
}
