// The public API. Whatever is exported here keeps working in later releases.
export { InputError, RunError, type Problem } from './src/errors.js';
export type { Model, SolverName } from './src/model/model.js';
export type { EnergyBalance, Frame, HistoryPoint, SolveResult, ToolState } from './src/results/result.js';
export type { SolveOptions } from './solvers/solver.js';
export { solve } from './solvers/solve.js';
export type { Deck } from './src/deck/deck.js';
export { parseDeck, readDeck } from './src/deck/read.js';
export { buildModel } from './src/deck/build-model.js';
export { type Setting, withValues } from './src/deck/set-values.js';
export { writeDeck } from './src/deck/write.js';
export { checkStudy, type StudyCheck } from './studies/check-study.js';
export type { StudyProgress } from './studies/evaluation/ledger.js';
export { studyStatus, type StudyStatus } from './studies/folder/status.js';
export { initStudy } from './studies/init-study.js';
export type { StudyResult } from './studies/result.js';
export { runStudy, type RunStudyOptions, type StudyOptions } from './studies/run-study.js';
export { summarizeStudy } from './studies/summary/summaries.js';
