import type { EngineState } from '../../src-shared/contract/state';
import { NO_RUNS, NO_VERDICTS } from '../../src-shared/contract/verdicts';

/** What a window that has lost its engine can no longer claim. The engine restates everything when it is met again. */
export function withoutEngine({ source, timeline }: Readonly<EngineState>): Partial<EngineState> {
  return {
    source: source && { ...source, connected: false },
    timeline: timeline && { ...timeline, playing: false },
    running: false,
    listening: false,
    gateLock: null,
    problem: null,
    status: { sweepRateHzPerS: null, dutyCycle: null, temperatureC: null, sweepShare: null, idle: true, silentS: null },
    position: { fix: null, ageMs: null, origin: 'none' },
    recording: null,
    monitoring: null,
    verdicts: NO_VERDICTS,
    runs: NO_RUNS,
    task: null,
  };
}
