// Left-looking supernodal Cholesky factorization S A S = L L', without pivoting, where S scales the diagonal to 1.
// A is in double precision and stays as it is. L has the precision of the build. ../cholesky.ts lays both out.
// See Ng and Peyton, "Block sparse Cholesky algorithms on advanced uniprocessor computers" (1993).
export { findEnergyError } from './accuracy';
export { clearMatrix, findScales } from './matrix';
export { factorPanels } from './factor';
export { solveFactored } from './solve';
