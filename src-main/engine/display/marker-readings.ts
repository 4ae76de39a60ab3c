import type { MarkerReading } from '../../../src-shared/contract/frame';
import type { Marker, Settings } from '../../../src-shared/contract/settings';
import { powerUnit, unitOffsetDb, type DisplayUnit } from '../../../src-shared/measure/corrections';
import { readPeak, strongestBin } from '../../../src-shared/measure/peaks';
import * as measure from '../../../src-shared/measure/power';
import { nearestBin, rangeAround, stopHz, type Spectrum } from '../../../src-shared/spectrum';
import { toDb } from '../../../src-shared/units';
import { shownGhostAt } from './ghost-readings';
import { readLayer, type LayerTable } from './layer-marker';
import type { Display } from './display';

export const plus = (level: number | null, offsetDb: number): number | null =>
  level !== null && Number.isFinite(level) ? level + offsetDb : null;

const MIDWAY_BINS = 0.05;

/** -1 for a marker that is off the trace. */
function binOf({ kind, frequencyHz }: Marker, spectrum: Spectrum): number {
  const { power, startHz, binHz } = spectrum;
  if (kind === 'tracking') return strongestBin(power, 0, power.length);
  const outside = frequencyHz < startHz - binHz || frequencyHz > stopHz(spectrum) + binHz;
  if (outside) return -1;
  // A tone midway between two bins may peak in either, and only the higher one gives its level.
  const [below, nearest, above] = [-1, 0, 1].map((side) =>
    nearestBin(spectrum, frequencyHz + side * MIDWAY_BINS * binHz),
  );
  return [below, above].find((bin) => power[bin] > power[nearest]) ?? nearest;
}

/** @param unit null for a difference of two traces */
export function readMarker(
  marker: Marker,
  index: number,
  spectrum: Spectrum | null,
  unit: DisplayUnit | null,
): MarkerReading {
  const empty = { index, frequencyHz: marker.frequencyHz, level: null, value: null, unit: unit ?? 'dB', deltaHz: null };
  if (!spectrum) return empty;
  const bin = binOf(marker, spectrum);
  if (bin < 0) return empty;
  const peak = readPeak(spectrum, bin);
  const level = plus(peak.level, unit === null ? 0 : unitOffsetDb(unit, spectrum));
  if (unit === null || (marker.kind !== 'noise' && marker.kind !== 'band')) {
    return { ...empty, frequencyHz: peak.frequencyHz, level, value: level, ghost: shownGhostAt(spectrum)(bin) };
  }

  const sumUnit = powerUnit(unit);
  const offsetDb = unitOffsetDb(sumUnit, spectrum);
  if (marker.kind === 'band') {
    const power = measure.channelPower(spectrum, rangeAround(marker.frequencyHz, marker.widthHz));
    return { ...empty, level, unit: sumUnit, value: plus(power, offsetDb) };
  }
  const density = measure.noiseDensity(spectrum, marker.frequencyHz);
  const densityUnit = sumUnit.startsWith('dBµV') ? `${sumUnit}/√Hz` : `${sumUnit}/Hz`;
  return { ...empty, level, unit: densityUnit, value: plus(density, offsetDb) };
}

function readOnLayer(
  { frequencyHz }: Marker,
  layerLevel: number,
  table: LayerTable | null,
): Pick<MarkerReading, 'frequencyHz' | 'level' | 'value' | 'layer'> {
  const found = table && readLayer(table, { frequencyHz, level: layerLevel + table.correctionDb(frequencyHz) });
  const level = found?.level ?? null;
  const layer = { share: found?.share ?? 0, columnHz: table?.binHz ?? 1 };
  return { frequencyHz: found?.frequencyHz ?? frequencyHz, level, value: level, layer };
}

/** A delta reads against the other marker's value: a level, the power in a band, or a noise density. */
function readDelta(
  reading: MarkerReading,
  reference: MarkerReading,
  kind: Marker['kind'],
  levelToPowerDb: number,
): Pick<MarkerReading, 'value' | 'unit' | 'hold' | 'frozen'> {
  const isSum = kind === 'noise' || kind === 'band';
  const from = isSum ? reference.value : reference.level;
  return {
    value: from === null ? null : plus(reading.level, (isSum ? levelToPowerDb : 0) - from),
    unit: kind === 'noise' ? 'dB·Hz' : 'dB',
    hold: reference.hold,
    frozen: reading.frozen ?? reference.frozen,
  };
}

export function readMarkers({ traces, persistence, corrector }: Display, settings: Settings): MarkerReading[] {
  const isRatio: boolean[] = [];
  const rbwsHz: number[] = [];
  const readings = settings.markers.map((marker, index): MarkerReading | null => {
    if (!marker) return null;
    const { kind, trace, layerLevel } = marker;
    if (persistence && layerLevel !== undefined && (kind === 'normal' || kind === 'delta')) {
      rbwsHz[index] = persistence.layers?.rbwHz ?? NaN;
      return { index, unit: corrector.unit, deltaHz: null, ...readOnLayer(marker, layerLevel, persistence.layers) };
    }
    isRatio[index] = settings.traces[trace].mode === 'difference';
    rbwsHz[index] = traces.get(trace)?.rbwHz ?? NaN;
    const reading = readMarker(marker, index, traces.get(trace), isRatio[index] ? null : corrector.unit);
    const { hold, frozen } = traces.remarksOf(trace);
    return { ...reading, frozen, hold: kind === 'noise' || kind === 'band' ? hold : undefined };
  });
  return readings.flatMap((reading, index) => {
    const marker = settings.markers[index];
    if (!reading || marker?.kind !== 'delta') return reading ?? [];
    const { reference: other = 0 } = marker;
    const reference = other === index ? null : readings[other];
    const deltaHz = reference && reading.frequencyHz - reference.frequencyHz;
    // A level less a ratio of two traces would mean nothing.
    if (!reference || !isRatio[index] !== !isRatio[other]) return { ...reading, unit: 'dB', value: null, deltaHz };
    const kind = isRatio[other] ? 'normal' : (settings.markers[other]?.kind ?? 'normal');
    const levelToPowerDb = corrector.unit.endsWith('/Hz') ? toDb(rbwsHz[index]) : 0;
    return { ...reading, ...readDelta(reading, reference, kind, levelToPowerDb), deltaHz };
  });
}
