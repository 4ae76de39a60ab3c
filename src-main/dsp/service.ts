import type { AllOf } from '../../src-shared/contract/features';
import * as features from '../features';
import { computeTimedPower } from './on-air';
import { onDemand } from './on-demand';
import { computeSteps } from './step-batch';
import { pushToRun } from './tap/runs';
import { computeRows } from './waterfall-rows';

type FeatureJobs = AllOf<Extract<(typeof features)[keyof typeof features], { jobs: object }>['jobs']>;

/** The jobs of a DSP worker. */
export const dspService = {
  ...(Object.assign({}, ...Object.values(features).map((each) => 'jobs' in each && each.jobs)) as FeatureJobs),
  pushToRun,
  power: computeTimedPower,
  measureCarrier: onDemand(async () => (await import('./keyed-carrier')).measureCarrier),
  bandPeaks: onDemand(async () => (await import('./band-peaks')).computeBandPeaks),
  endPeaks: onDemand(async () => (await import('./run-ends')).computeEndPeaks),
  findGhosts: onDemand(async () => (await import('./ghosts')).findGhosts),
  powerOfSteps: computeSteps,
  waterfallRows: computeRows,
};

export type DspService = typeof dspService;
