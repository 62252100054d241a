// Left-looking supernodal factorization S A S = L U, without pivoting, where S scales the diagonal to 1. U' has the
// pattern of L. For a symmetric A it is L itself, which is Cholesky's method, and half of the work falls away.
// A is in double precision and stays as it is. The factors have the precision of the build. ../factor.ts lays them out.
// See Ng and Peyton, "Block sparse Cholesky algorithms on advanced uniprocessor computers" (1993).
export { findEnergyError, setTestLoad } from './accuracy';
export { awaitJob, doJob } from './job';
export { clearMatrix, findScales } from './matrix';
export { loadRightSide, storeSolution } from './solve';
