// Explicit: elastic-plastic shells in explicit dynamics, after NUMPRESS-Explicit's theory manual.
//
//   M a = loads + contact - internal forces(stress),   stress += D (strain increment - plastic strain increment)
//
// with lumped masses M. A step moves the nodes (contact, node), and then takes the elements through five passes: geometry,
// folds (hinges), stress (plasticity), moments (hinges) and forces. A block holds one vector's width of nodes or elements.
export { findClosest } from '../../contact/kernel/search';
export { prepareCriterion } from '../../materials/kernel/criteria';
export { findOverlap, surveyPair } from './contact-survey';
export { elasticEnergy, kineticEnergy, plasticWork } from './energy';
export { applyIncrements } from './stress';
export { runBatch } from './time-loop';
export { findPinch } from './pinch';
