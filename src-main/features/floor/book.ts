// The floors that the user has measured, which are in the settings' memory, and what each is held against.
import type { Settings } from '../../../src-shared/contract/settings';
import { targetOrWhyNot } from '../../../src-shared/features/floor/chosen';
import type { floor, FloorView, KeptFloor } from '../../../src-shared/features/floor/contract';
import type { Floor, NoiseFloorResult } from '../../../src-shared/features/floor/floor';
import { whyNotOwnNoise, withRises } from '../../../src-shared/features/floor/rise';
import { describeGate } from '../../../src-shared/measure/time/gate';
import { overlapOf } from '../../../src-shared/spectrum';
import { digestKey, Keeper, type Kept } from '../../engine/keeper';
import { asLive } from '../../engine/live/live-source';
import { Shown, type Part } from '../../engine/parts';
import type { Session } from '../../engine/session';
import { gateOf } from '../../engine/settings/gate';
import { LiveResults } from '../case/live-results';
import { References } from '../compare/references';
import { setUpOf } from './gather';
import { ReferenceFloors } from './reference-floors';
import { keptFloor } from './result';

export class FloorBook implements Part {
  /** Set by the first command. */
  session: Session | null = null;
  readonly references = new ReferenceFloors((floor) => this.reviseInCase(floor));
  readonly keeper = new Keeper<Floor>({
    nameOf: ({ name }) => name,
    questionOf: ({ offsetDb, corrections, floorAveraging }) => {
      const { source } = this.session ?? {};
      const [unit, calibrationDb] = [source?.history.info.unit, source?.describe().calibrationDb];
      return digestKey([offsetDb, corrections, floorAveraging, unit, calibrationDb]);
    },
  });
  readonly #shown = new Shown<FloorView | null>();

  close = (): void => this.references.close();

  state(settings: Settings): typeof floor.state {
    const { session } = this;
    if (!session?.source) return { floor: null };
    const { memory } = session.store;
    const live = asLive(session.source);
    const references = session.use(References);
    const inputs = [
      ...[memory, settings, this.keeper.sourceKey],
      ...[references.compared(settings), references.caseFolder, this.references.version],
      ...[live?.run.plan.applied.attenuationDb, live?.lease.info.calibrationDb],
    ];
    return { floor: this.#shown.of(inputs, () => this.#view(session)) };
  }

  /** Those of the present source, and whether each has the present corrections. */
  get ofSource(): { floor: Floor; isCurrent: boolean }[] {
    if (!this.session?.source) return [];
    return this.keeper.own(this.session.settings).map(({ result, isCurrent }) => ({ floor: result, isCurrent }));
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
    const result = this.withRises(floor);
    const warnings = [...result.warnings, ...session.use(References).remarks(session)];
    return {
      result: { ...result, warnings },
      old: old ?? null,
      isOfSource: own !== undefined,
      hasOwnNoise: this.ownNoiseFor(floor) !== undefined,
    };
  }
}

export const asKept = ({ floor, sourceKey, levelsKey }: KeptFloor): Kept<Floor> => ({
  result: floor,
  sourceKey,
  key: levelsKey,
});

export function bookOf(session: Session): FloorBook {
  session.use(References).restore(session);
  const book = Object.assign(session.workspace.use(FloorBook), { session });
  if (session.source) book.keeper.recall(session, session.store.memory.floors.map(asKept));
  return book;
}

/** Resolves once each floor of the present source has its rise over the reference. */
export async function readReferenceFloors(session: Session): Promise<void> {
  const book = bookOf(session);
  await session.use(References).restored;
  for (const { floor } of book.ofSource) await book.references.of(session, floor)?.done;
}
