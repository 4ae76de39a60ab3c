// The floors that the user has measured, which are in the settings' memory, and what each is held against.
import { createHash } from 'node:crypto';
import type { Settings } from '../../../src-shared/contract/settings';
import { targetOrWhyNot } from '../../../src-shared/features/floor/chosen';
import type { floor, FloorView, KeptFloor } from '../../../src-shared/features/floor/contract';
import type { Floor, NoiseFloorResult } from '../../../src-shared/features/floor/floor';
import { whyNotOwnNoise, withRises } from '../../../src-shared/features/floor/rise';
import { describeGate } from '../../../src-shared/measure/time/gate';
import { overlapOf } from '../../../src-shared/spectrum';
import { asLive } from '../../engine/live/live-source';
import type { Part } from '../../engine/parts';
import type { Session } from '../../engine/session';
import { gateOf } from '../../engine/settings/gate';
import { LiveResults } from '../case/live-results';
import { References } from '../compare/references';
import { setUpOf } from './gather';
import { ReferenceFloors } from './reference-floors';
import { keptFloor } from './result';

const digest = (value: unknown): string => createHash('sha256').update(JSON.stringify(value)).digest('base64');

/** A file is the same after a restart, and a live run is not: the receiver may be at another site. */
export function keysOf({ open, workspace, settings }: Session): Omit<KeptFloor, 'floor'> {
  const { name, startMs, endMs, range, samples, sweeps, unit } = open.history.info;
  const { file, channel, calibrationDb } = open.describe();
  const ofFile = [name, startMs, endMs, range, samples, sweeps, channel, file?.stated];
  return {
    sourceKey: asLive(open) ? workspace.id : digest(ofFile),
    levelsKey: digest([settings.offsetDb, settings.corrections, settings.floorAveraging, unit, calibrationDb]),
  };
}

export class FloorBook implements Part {
  /** Set by the first command. */
  session: Session | null = null;
  readonly references = new ReferenceFloors((floor) => this.reviseInCase(floor));
  #shown: { inputs: unknown[]; view: FloorView | null } = { inputs: [], view: null };

  close = (): void => this.references.close();

  state(settings: Settings): typeof floor.state {
    const { session } = this;
    if (!session?.source) return { floor: null };
    const { memory } = session.store;
    const live = asLive(session.source);
    const reference = [session.use(References).compared(settings), this.references.version];
    const inputs = [
      memory,
      settings,
      ...reference,
      live?.run.plan.applied.attenuationDb,
      live?.lease.info.calibrationDb,
    ];
    if (inputs.some((input, at) => input !== this.#shown.inputs[at])) {
      this.#shown = { inputs, view: this.#view(session) };
    }
    return { floor: this.#shown.view };
  }

  /** Those of the present source, and whether each has the present corrections. */
  get ofSource(): { floor: Floor; isCurrent: boolean }[] {
    if (!this.session?.source) return [];
    const { sourceKey, levelsKey } = keysOf(this.session);
    return this.session.store.memory.floors
      .filter((kept) => kept.sourceKey === sourceKey)
      .map((kept) => ({ floor: kept.floor, isCurrent: kept.levelsKey === levelsKey }));
  }

  /** One that does not fit is still given, so that the user learns why it does not count. */
  ownNoiseFor(floor: Floor): Floor | undefined {
    const { ownNoises = [] } = this.session?.store.memory ?? {};
    const near = ownNoises.filter((own) => own.setUp.receiver === floor.setUp.receiver && overlapOf(own, floor));
    return near.findLast((own) => !whyNotOwnNoise(floor, own)) ?? near.at(-1);
  }

  withRises(floor: Floor): NoiseFloorResult {
    const reference = (this.session && this.references.of(this.session, floor)?.floor) ?? undefined;
    const ownNoise = this.ownNoiseFor(floor);
    if (typeof reference !== 'string') return withRises(floor, { reference, ownNoise });
    const warnings = [...floor.warnings, `There is no rise over the reference. ${reference}`];
    return withRises({ ...floor, warnings }, { ownNoise });
  }

  /** A reference, or the receiver's own noise, may come after the floor. */
  reviseInCase(floor: Floor): void {
    const { session } = this;
    if (!session?.source || !this.ofSource.some((own) => own.floor === floor)) return;
    session.workspace.use(LiveResults).revise(keptFloor(this.withRises(floor), session.source.history.info));
  }

  #view(session: Session): FloorView | null {
    const target = targetOrWhyNot(session.settings);
    const isChosen = (floor: Floor): boolean =>
      typeof target !== 'string' && floor.name === target.name && floor.blocks.length === target.blocks.length;
    const own = this.ofSource.findLast(({ floor }) => isChosen(floor)) ?? this.ofSource.at(-1);
    const floor = own?.floor ?? session.store.memory.floors.at(-1)?.floor;
    if (!floor) return null;
    const live = asLive(session.source);
    const { attenuationDb = null } = live?.run.plan.applied ?? {};
    const frontEnd = live && setUpOf(null, { ...session.settings, attenuationDb }).frontEnd;
    const gate = gateOf(session.settings, session.open.history.info.unit);
    const old = [
      !own && 'It is from another file, or an earlier run.',
      !isChosen(floor) && 'Another band or step is chosen now.',
      !own?.isCurrent && 'The offset, a table or the calibration has changed since.',
      frontEnd && frontEnd !== floor.setUp.frontEnd && 'The gain or the mode has changed since.',
      (gate ? describeGate(gate) : null) !== floor.gate && 'The gate has changed since.',
    ].find((reason) => typeof reason === 'string');
    return { result: this.withRises(floor), old: old ?? null, hasOwnNoise: this.ownNoiseFor(floor) !== undefined };
  }
}

export function bookOf(session: Session): FloorBook {
  session.use(References).restore(session);
  return Object.assign(session.workspace.use(FloorBook), { session });
}

/** Resolves once each floor of the present source has its rise over the reference. */
export async function readReferenceFloors(session: Session): Promise<void> {
  const book = bookOf(session);
  await session.use(References).restored;
  for (const { floor } of book.ofSource) await book.references.of(session, floor)?.done;
}
