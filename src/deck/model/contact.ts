import type { Contact, ContactPair, SolverName } from '../../model/model.js';
import { CAPABILITIES } from '../../model/solvers.js';
import { onLine } from '../../text/problem-list.js';
import { quote } from '../../text/wording.js';
import { DEFAULT_PENALTY } from '../grammar/loading.js';
import type { Bodies } from './bodies.js';
import { facesAway } from './facing.js';
import { checkNamesDiffer, type View } from './view.js';

export function buildContact(view: View, bodies: Bodies, solver: SolverName, isFirstStage: boolean): Contact {
  const penaltyType = view.text('PENALTY_TYPE') as Contact['penaltyType'];
  const views = view.children('CONTACT_PAIR');
  checkNamesDiffer(views);
  const { title, relativePenalty } = CAPABILITIES[solver];
  if (!relativePenalty && penaltyType === 'relative' && views.length > 0) {
    view.warn('solver', `${title} has no relative penalty, and takes each PENALTY as a stiffness`, 'PENALTY_TYPE');
  }
  const paired = new Map<string, View>();
  const pairs = views.flatMap((pair) => {
    const [tool, part] = [sideOf(pair, 'MASTER', bodies), sideOf(pair, 'SLAVE', bodies)];
    if (tool === undefined || part === undefined) return [];
    const earlier = paired.get(`${tool} ${part}`);
    if (earlier) pair.error('pair', `this MASTER and SLAVE are already a pair${onLine(earlier.block.line)}; keep one`);
    paired.set(`${tool} ${part}`, pair);
    if (isFirstStage && facesAway(bodies.tools[tool], bodies.sheet, part)) {
      const fact = `the normals of the tool ${quote(bodies.tools[tool].name)} seem to point away from the sheet`;
      pair.warn('facing', `${fact}; if so, swap two nodes in each of its elements, or move it to the other side`);
    }
    return [{ name: pair.text('ID'), tool, part, ...lawOf(pair, penaltyType) }];
  });
  return { penaltyType, withThickness: view.flag('THICKNESS'), pairs };
}

function sideOf(pair: View, side: 'MASTER' | 'SLAVE', bodies: Bodies): number | undefined {
  const body = bodies.sets.find(pair, side);
  if (!body || body.isTool === (side === 'MASTER')) return body?.index;
  const fact = `${side}=${quote(body.name)} is ${body.isTool ? 'a tool' : 'a sheet'}`;
  return pair.error('pair', `${fact}; MASTER names the tool, and SLAVE the sheet`, side);
}

function lawOf(pair: View, penaltyType: Contact['penaltyType']): Omit<ContactPair, 'name' | 'tool' | 'part'> {
  const stick = pair.text('MODEL') === 'stick';
  const friction = pair.child('FRICTION');
  if (stick && friction.present)
    friction.warn('unused', 'a pair with MODEL="stick" cannot slip; its FRICTION is ignored');
  const defaultPenalty = DEFAULT_PENALTY[penaltyType === 'relative' ? 'relative' : 'absolute'];
  return {
    stick,
    penalty: pair.child('PENALTY').optionalNumber() ?? defaultPenalty,
    accuracy: pair.child('ACCURACY').number(),
    friction: friction.present && !stick ? frictionOf(friction) : undefined,
    damping: pair.child('DAMPIN').number(),
    maxPenetration: pair.child('DSAFE').optionalNumber(),
  };
}

function frictionOf(view: View): ContactPair['friction'] {
  const regularization = view.text('REG') === 'tanh' ? 'tanh' : 'linear';
  return { coefficient: view.number('COEFF'), regularization, penalty: view.number('PENALTY') };
}
