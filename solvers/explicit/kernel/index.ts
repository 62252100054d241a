export { findClosest } from '../../contact/kernel/search';
export { findOverlap, surveyPair } from './contact-survey';
export { elasticEnergy, kineticEnergy, plasticWork } from './energy';
export { runBatch } from './time-loop';
export { findPinch } from './pinch';
