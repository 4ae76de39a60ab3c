import type { CaseItem } from '../../../src-shared/features/case/case-file';
import type { Place } from '../../../src-shared/local-plane';
import { areApart, distanceText, farthestAway, placesSince } from '../../../src-shared/reach';
import { asLive } from '../../engine/live/live-source';
import type { Session } from '../../engine/session';

const isSimulator = ({ open }: Session): boolean => open.history.info.instrument?.simulated ?? false;

/** Where the open case began. It outlasts a run, since the receiver may be connected again at the next site. */
export class CaseSite {
  /** By whether they are simulated: the program starts on the simulator, whose town is no real case's site. */
  readonly #firstPlaces = new Map<boolean, Place>();
  #hasWarned = false;

  /** @param items those that the case has already */
  constructor(items: CaseItem[]) {
    for (const { kind, place, simulated = false } of items) {
      if (place && kind !== 'photo' && !this.#firstPlaces.has(simulated)) this.#firstPlaces.set(simulated, place);
    }
  }

  /** Says once that the receiver has left. A recording or a drive's log moves on purpose. */
  watch(session: Session): void {
    const live = asLive(session.source);
    const place = live?.positions.log.at(live.presentMs);
    if (!place) return;
    const first = this.#firstPlaces.get(isSimulator(session)) ?? place;
    this.#firstPlaces.set(isSimulator(session), first);
    if (this.#hasWarned || session.isRecording || !areApart(first, place)) return;
    this.#hasWarned = true;
    const away = `The receiver is ${distanceText(first, place)} from where this case began.`;
    session.notify('info', `${away} For another site, close the case or start a new one.`);
  }

  /** Whether no position of a run lies elsewhere. */
  holds(run: Session): boolean {
    const { positions, history } = run.open;
    const places = placesSince(positions.log, history.info.startMs);
    return !farthestAway(this.#firstPlaces.get(isSimulator(run)) ?? places.at(0), places);
  }
}
