import { messageOf } from '../../../src-shared/errors';
import { formatMeasured } from '../../../src-shared/precision';
import type { Breach } from '../judge/verdicts';
import type { SourceContext } from '../source';
import type { LiveSource } from './live-source';

/** Failures this close together are one event. */
const HOLD_OFF_MS = 1000;

/** Stops, logs or records when live data fails a limit. */
export class MaskTrigger {
  #lastFailureMs = -Infinity;

  constructor(
    private readonly live: Pick<LiveSource, 'run' | 'journal' | 'recordings'>,
    private readonly context: SourceContext,
  ) {}

  fire({ name, marginDb, frequencyHz, timeMs, isUnchecked }: Breach): void {
    const { live, context } = this;
    const { maskAction, preTriggerS, postTriggerS } = context.settings;
    if (maskAction === 'none') return;
    const at = formatMeasured(frequencyHz ?? 0, live.run.plan.applied.rbwHz ?? 1e3);
    const by = isUnchecked ? ', by a signal that may be an alias' : '';
    const text = `${name} was exceeded by ${(-(marginDb ?? 0)).toFixed(1)} dB at ${at}${by}.`;
    if (maskAction === 'stop' || timeMs - this.#lastFailureMs > HOLD_OFF_MS) {
      live.journal.addEvent({ kind: 'trigger', timeMs, text });
    }
    this.#lastFailureMs = timeMs;
    if (maskAction === 'stop') {
      live.run.setRunning(false);
      context.notify('info', `Stopped: ${text}`);
    } else if (maskAction === 'record') {
      live.recordings.trigger(timeMs - 1000 * preTriggerS, timeMs + 1000 * postTriggerS)?.catch((error: unknown) => {
        context.change({ maskAction: 'log' }, false);
        context.notify('error', `The mask trigger cannot record, and only logs. ${messageOf(error)}`);
      });
    }
  }
}
