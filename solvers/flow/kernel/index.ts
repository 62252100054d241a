export { clearMatrix, factorMatrix, solveFactored } from '../../sparse/kernel/cholesky';
export { commitPair, evaluatePair } from './contact';
export { evaluatePart } from './forces';
export { commitPart, findStrainGrowth } from './section';
