// What the fields of the tuning bar share with those under More.
import { bandwidth } from '../controls/quantities';
import { sourceFrequency, type Bounds } from '../controls/ranges';
import { engine } from '../link/engine.svelte';

export function frequencyField(): Bounds {
  const { mode, zeroSpanBandwidthHz, spanHz } = engine.settings;
  return sourceFrequency((mode === 'zerospan' ? zeroSpanBandwidthHz : spanHz) / 10);
}

export const bandwidthField = (): Bounds & { disabled: string | false } => ({
  quantity: bandwidth,
  min: 0.01,
  max: 10e6,
  disabled: !engine.source?.can.setRbw && 'This file holds finished sweeps. Only IQ can be analysed again.',
});
