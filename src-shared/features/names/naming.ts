// Named signals as a source's events hold them, and in words.
import { netWidthOf } from '../../measure/bandwidth-doubt';
import type { Region } from '../../regions/regions';
import { contains, rangeAround, widened, type FrequencyRange } from '../../spectrum';
import { findingsOf, type TimelineEvent } from '../../timeline';
import { formatFrequency } from '../../units';
import type { Identity, NamedSignal, SignalKind } from './named-signal';
import { programmeType } from './programme-types';

export const NO_IDENTITY: Identity = {
  ctcssHz: null,
  dcs: null,
  dcsAliases: [],
  isStereo: null,
  pi: null,
  ps: null,
  pty: null,
  colourCode: null,
  nac: null,
  ran: null,
  variant: null,
};

const KIND_NAMES: Record<SignalKind, string> = {
  carrier: 'Carrier',
  am: 'AM',
  fm: 'FM',
  'broadcast-fm': 'Broadcast FM',
  dmr: 'DMR',
  p25: 'P25',
  nxdn: 'NXDN',
  unknown: 'Unknown',
};

/** Two readings of one channel differ by less than half of the closest spacing. */
const SAME_CHANNEL_HZ = 2500;

/** The tone or the code, such as "CTCSS 88.5 Hz". A NAC is written in hexadecimal, as radios are programmed. */
function codeOf({ ctcssHz, dcs, pi, colourCode, nac, ran }: Identity): string | null {
  const codes = [
    ctcssHz !== null && `CTCSS ${ctcssHz.toFixed(1)} Hz`,
    dcs !== null && `DCS ${dcs}`,
    pi !== null && `PI ${pi}`,
    colourCode !== null && `CC ${colourCode}`,
    nac !== null && `NAC 0x${nac.toString(16).toUpperCase().padStart(3, '0')}`,
    ran !== null && `RAN ${ran}`,
  ];
  return codes.find((code) => code !== false) ?? null;
}

/** Such as "FM · CTCSS 88.5 Hz", "TOWN FM · PI C2A7" or "AM". */
export const signalName = (signal: NamedSignal): string =>
  [signal.ps ?? KIND_NAMES[signal.kind], codeOf(signal)].filter(Boolean).join(' · ');

/** The rest of what was read and measured, in short phrases. */
export function signalFacts(signal: NamedSignal, region: Region | null): string[] {
  const { ps, variant, isStereo, pty, dcsAliases, deviationHz, depth, symbolRateHz } = signal;
  return [
    ps !== null && 'broadcast FM',
    variant,
    isStereo !== null && (isStereo ? 'stereo pilot' : 'no stereo pilot'),
    pty !== null && `programme type ${pty} (${programmeType(pty, region)})`,
    dcsAliases.length > 0 && `the same as ${dcsAliases.join(' and ')}`,
    deviationHz !== null && `peak deviation ${formatFrequency(Number(deviationHz.toPrecision(3)))}`,
    depth !== null && `depth ${Math.round(100 * depth)}%`,
    symbolRateHz !== null && `${symbolRateHz} symbols/s`,
  ].filter((fact) => typeof fact === 'string');
}

/** From 0 for an unknown signal, to 1 for one that has no more to tell. */
export function certaintyOf(signal: NamedSignal): number {
  if (codeOf(signal) !== null) return signal.pi !== null && signal.ps === null ? 0.8 : 1;
  // A carrier may be a pause in speech.
  return { unknown: 0, carrier: 0.2 }[signal.kind as string] ?? 0.5;
}

/** Whether a signal lies in a channel, and sends a code that tells its system from others. */
export const namesSystemIn = (channel: FrequencyRange, signal: NamedSignal): boolean =>
  contains(channel, signal.centerHz) && codeOf(signal) !== null;

export const signalRange = ({ centerHz, bandwidthHz }: NamedSignal): FrequencyRange =>
  rangeAround(centerHz, bandwidthHz);
export const signalKey = (signal: NamedSignal): string => `${signal.centerHz} ${signal.timeMs} ${signalName(signal)}`;
export const formatSignalCenter = ({ kind, centerHz, bandwidthHz }: NamedSignal): string =>
  formatFrequency(centerHz, kind === 'unknown' || bandwidthHz > 30e3 ? Math.max(100, bandwidthHz / 200) : 10);

/** Whether a later reading takes the place of an earlier one: it has the same channel, kind and code, or that was unknown. */
export function isSameName(earlier: NamedSignal, later: NamedSignal): boolean {
  if (Math.abs(earlier.centerHz - later.centerHz) > Math.max(SAME_CHANNEL_HZ, later.bandwidthHz / 4)) return false;
  return earlier.kind === 'unknown' || (earlier.kind === later.kind && codeOf(earlier) === codeOf(later));
}

/** The note that stores a signal. Programs that know nothing of names show its text. */
export function noteOfSignal(signal: NamedSignal, region: Region | null): TimelineEvent {
  const label = signalName(signal);
  const text = `${label}: ${[formatSignalCenter(signal), ...signalFacts(signal, region)].join(', ')}`;
  return { kind: 'note', timeMs: signal.timeMs, range: signalRange(signal), label, text, signal };
}

export const namedSignalsOf = (events: readonly TimelineEvent[]): NamedSignal[] =>
  findingsOf(events, 'signal').sort((a, b) => a.centerHz - b.centerHz);

/** Those that a row of the signal table may be. A narrow signal within a far wider one does not name that. */
export function namesOfRow(
  signals: readonly NamedSignal[],
  row: FrequencyRange & { resolutionHz?: number },
): NamedSignal[] {
  const ownHz = netWidthOf(row);
  const reach = widened(row, row.resolutionHz ?? 0);
  return signals.filter(({ centerHz, bandwidthHz }) => contains(reach, centerHz) && ownHz < 30e3 + 4 * bandwidthHz);
}
