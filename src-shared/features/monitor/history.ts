// A band's summaries over days, reduced for a picture: levels by time, and occupancy by the hour of the day.
import { mergeFlags, type Flag } from '../../flags';
import type { Stretch } from '../../timeline';
import { MINUTE_MS, toDb } from '../../units';
import { holdMaximum, MeanOccupancy, startOf, upperBoundsIn, type BandLayout, type Summary } from './summary';
import { WeightedMeans } from '../../measure/average';
import { meanOf } from '../../measure/index-range';
import { joinFloats } from '../../samples';
import { busyHourOf, isWholeQuarter, QUARTER_MS, type BusyHour } from '../../measure/occupancy/quarters';
import { counted, formatOccupancy } from '../../wording';

export const HOURS_IN_DAY = 24;

export interface BandHistory {
  layout: BandLayout;
  /** Row `i` starts at `fromMs + i * rowMs`. */
  fromMs: number;
  rowMs: number;
  rows: number;
  /** In dB, row after row. NaN is a gap. */
  levels: Float32Array;
  /** For each local hour of the day in turn, each channel's occupancy. NaN where it was never watched. */
  byHour: Float32Array;
  /** Each channel's occupancy over the whole time. */
  byChannel: Float32Array;
  /** Which of those shares are only upper bounds. */
  upperBounds: Record<'byHour' | 'byChannel', boolean[]>;
  /** Of the mean over the channels. */
  busyHour: BusyHour | null;
  flags: readonly Flag[];
  warnings: string[];
}

export const formatHour = (hour: number): string => `${String(hour).padStart(2, '0')}:00`;

/** Such as "1.8% from 21 Dec 17:15", or why there is none. */
export function describeBusyHour({ busyHour, byChannel }: BandHistory, formatTime: (timeMs: number) => string): string {
  if (busyHour) return `${formatOccupancy(busyHour)} from ${formatTime(busyHour.fromMs)}`;
  if (byChannel.every(Number.isNaN)) return 'not measured';
  if (byChannel.some((share) => share > 0)) return 'needs a whole hour';
  return byChannel.some(Number.isNaN) ? 'not known: some channels have no figure' : 'no channel was in use';
}

/** For the picture by hour and channel. Empty if it has no upper bound. */
export function describeUpperBounds({ layout, upperBounds }: BandHistory): string {
  const bounded = new Set(upperBounds.byHour.flatMap((isBound, at) => (isBound ? at % layout.channels : [])));
  return bounded.size > 0 ? `At most so in ${counted(bounded.size, 'channel')}, whose bursts may be short.` : '';
}

export class HistoryBuilder {
  readonly #fromMs: number;
  readonly #rowMs: number;
  readonly #max: Float32Array[];
  readonly #means: WeightedMeans[];
  readonly #hours: MeanOccupancy[];
  readonly #channels: MeanOccupancy;
  /** By their starts. `busySweeps` counts each sweep by the share of the channels that were in use. */
  readonly #quarters = new Map<number, { minutes: number; sweeps: number; busySweeps: number; unsureSweeps: number }>();
  #flags: readonly Flag[] = [];

  /** @param stepMs the length of the summaries that will be added. A row holds a whole number of them. */
  constructor(
    private readonly layout: BandLayout,
    private readonly trace: 'max' | 'mean',
    { fromMs, toMs }: Stretch,
    stepMs: number,
    mostRows: number,
  ) {
    this.#fromMs = startOf(fromMs, stepMs);
    this.#rowMs = stepMs * Math.max(1, Math.ceil((toMs - this.#fromMs) / stepMs / mostRows));
    const length = Math.max(1, Math.ceil((toMs - this.#fromMs) / this.#rowMs));
    this.#max = Array.from({ length }, () => new Float32Array(layout.columns).fill(NaN));
    this.#means = Array.from({ length: trace === 'mean' ? length : 0 }, () => new WeightedMeans(layout.columns));
    this.#hours = Array.from({ length: HOURS_IN_DAY }, () => new MeanOccupancy(layout.channels));
    this.#channels = new MeanOccupancy(layout.channels);
  }

  add(summary: Summary): void {
    const { timeMs, sweeps, flags, max, mean } = summary;
    const row = Math.floor((timeMs - this.#fromMs) / this.#rowMs);
    if (!(row >= 0 && row < this.#max.length)) return;
    if (this.trace === 'max') holdMaximum(this.#max[row], max);
    else this.#means[row].add(mean, sweeps);
    this.#hours[new Date(timeMs).getHours()].add(summary);
    this.#channels.add(summary);
    this.#addToQuarter(summary);
    this.#flags = mergeFlags(this.#flags, flags);
  }

  result(warnings: string[]): BandHistory {
    const rows = this.trace === 'max' ? this.#max : this.#means.map((means) => means.result());
    const hours = this.#hours.map((means) => means.result());
    const whole = this.#channels.result();
    const quarters = [...this.#quarters]
      .sort(([a], [b]) => a - b)
      .map(([fromMs, sums]) => ({ ...sums, fromMs, isWhole: isWholeQuarter(sums.minutes * MINUTE_MS) }));
    return {
      layout: this.layout,
      fromMs: this.#fromMs,
      rowMs: this.#rowMs,
      rows: rows.length,
      levels: joinFloats(rows).map(toDb),
      byHour: joinFloats(hours.map(({ occupancy }) => occupancy)),
      byChannel: whole.occupancy,
      upperBounds: { byHour: hours.flatMap(upperBoundsIn), byChannel: upperBoundsIn(whole) },
      busyHour: busyHourOf(
        quarters,
        ({ busySweeps, sweeps }) => busySweeps / sweeps,
        ({ unsureSweeps, sweeps }) => unsureSweeps / sweeps,
      ),
      flags: this.#flags,
      warnings,
    };
  }

  #addToQuarter({ timeMs, watchedMinutes = 1, sweeps, occupancy, unsure = occupancy }: Summary): void {
    const share = meanOf(occupancy, 0, occupancy.length);
    if (Number.isNaN(share)) return;
    const fromMs = startOf(timeMs, QUARTER_MS);
    const sums = this.#quarters.get(fromMs) ?? { minutes: 0, sweeps: 0, busySweeps: 0, unsureSweeps: 0 };
    sums.minutes += watchedMinutes;
    sums.sweeps += sweeps;
    sums.busySweeps += share * sweeps;
    sums.unsureSweeps += meanOf(unsure, 0, unsure.length) * sweeps;
    this.#quarters.set(fromMs, sums);
  }
}
