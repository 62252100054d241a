import { attempt, RunError } from '../../../../src/errors.js';
import { largest } from '../../../../src/results/fields.js';
import { checkMeasure, evaluateMeasure, MEASURES } from '../../../../src/results/measures/measures.js';
import type { Extreme, MeasureOptions } from '../../../../src/results/measures/measure.js';
import type { Sensitivity, SolveResult } from '../../../../src/results/result.js';
import { DOUBT_KEY, outputKey, smoothKey, type OutputRequest, type Outputs } from '../../../plan/job.js';

/** Elements within about this many standard deviations of the field from its extreme have a share in the aggregate. */
const WIDTH = 1 / 30;

/** Kreisselmeier and Steinhauser's aggregate (1979), w log Σ exp(f / w). It lies a little beyond the extreme, and has no kinks. */
export function smoothExtreme(field: Float64Array, sense: Extreme['sense']): number {
  const sign = sense === 'largest' ? 1 : -1;
  const values = field.map((value) => sign * value).filter(Number.isFinite);
  const mean = values.reduce((sum, value) => sum + value, 0) / values.length;
  const width = WIDTH * Math.sqrt(values.reduce((sum, value) => sum + (value - mean) ** 2, 0) / values.length);
  const peak = largest(values);
  if (width === 0) return sign * peak;
  return sign * (peak + width * Math.log(values.reduce((sum, value) => sum + Math.exp((value - peak) / width), 0)));
}

/** Every measure that needs no coordinates. They cost little beside a run, and spare it when a plan gains a response. */
function defaultRequests(result: SolveResult): OutputRequest[] {
  const argumentLists = [[], ...result.model.tools.map(({ name }) => [name])];
  const calls = [...MEASURES.keys()].flatMap((name) => argumentLists.map((args) => ({ name, args })));
  return calls.filter(({ name, args }) => !MEASURES.get(name)!.onRequest && !checkMeasure(result, name, args));
}

function measure(result: SolveResult, request: OutputRequest, options: MeasureOptions): number | string {
  const value = attempt(RunError, () => evaluateMeasure(result, request.name, request.args, options));
  if (value instanceof RunError) return value.message;
  return Number.isFinite(value) ? value : `${outputKey(request)} is ${value}`;
}

export function measureOutputs(result: SolveResult, asked: OutputRequest[], options: MeasureOptions): Outputs {
  const outputs: Outputs = {};
  for (const request of [...asked, ...defaultRequests(result)]) {
    if (outputKey(request) in outputs) continue;
    const value = (outputs[outputKey(request)] = measure(result, request, options));
    const extreme = MEASURES.get(request.name)?.extreme;
    if (extreme && typeof value === 'number') {
      outputs[smoothKey(request)] = smoothExtreme(extreme.field(result, options), extreme.sense);
    }
  }
  return outputs;
}

export interface Prediction {
  /** The outputs of the run itself, and what it was asked for. */
  outputs: Outputs;
  asked: OutputRequest[];
  /** The same calls as a nearby job asks for them. Their arguments may have moved. */
  nearby: OutputRequest[];
  /** The result at the share `step` of the way to that job. */
  moved: Pick<Sensitivity, 'result' | 'step' | 'doubtful'>;
}

/** The outputs of a nearby job, to first order. */
export function predictOutputs({ outputs, asked, nearby, moved }: Prediction, options: MeasureOptions): Outputs {
  const between = <Value>(from: Value, to: Value, share: number): Value | number =>
    typeof from === 'number' && typeof to === 'number' ? from + share * (to - from) : to;
  const midway = asked.map(({ name, args }, k) => ({
    name,
    args: args.map((arg, place) => between(arg, nearby[k].args[place], moved.step)),
  }));
  const measured = measureOutputs(moved.result, midway, options);
  const defaults = defaultRequests(moved.result);
  const [starts, middles, ends] = [asked, midway, nearby].map((requests) => [...requests, ...defaults]);
  const predicted: Outputs = moved.doubtful ? { [DOUBT_KEY]: 1 } : {};
  for (const key of [outputKey, smoothKey]) {
    ends.forEach((end, k) => {
      const value = between(outputs[key(starts[k])], measured[key(middles[k])], 1 / moved.step);
      if (value !== undefined) predicted[key(end)] = value;
    });
  }
  return predicted;
}
