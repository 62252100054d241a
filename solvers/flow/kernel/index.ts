// Flow: rigid-viscoplastic shells in equilibrium, by the flow formulation (Onate and Zienkiewicz, 1983) as NUMPRESS-Flow's
// theory manual has it. The unknowns are the mean velocities v of a step:
//
//   sum over elements of B' stress(B v) volume = loads + contact(x + dt v)
//
// The kernels give that residual and a symmetric tangent. ../newton.ts iterates, and ../../sparse/ solves.
export { prepareCriterion } from '../../materials/kernel/criteria';
export { commitPair, evaluatePair } from './contact';
export { evaluatePart } from './forces';
export { differentiatePair, differentiatePart } from './jacobian';
export { respond } from './material';
export { preparePotential } from './potential';
export { commitPart, findStrainGrowth } from './section';
