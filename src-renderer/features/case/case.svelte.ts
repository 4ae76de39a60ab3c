// What the window alone knows of cases: the offer of the last one, and the snapshot that awaits its caption.
import type { KnownCase } from '../../../src-shared/features/case/contract';
import { localStamp } from '../../../src-shared/timeline';
import { call, engine } from '../../link/engine.svelte';
import { ask } from '../../ui.svelte';

class CaseView {
  last = $state.raw<KnownCase>();
  isDeclined = $state(false);
  readonly offered = $derived(this.isDeclined || engine.case ? undefined : this.last);
  /** The path of the snapshot that was just taken. */
  uncaptioned = $state<string | null>(null);
}
export const caseView = new CaseView();

/** What was recorded or noted while the offer stood belongs to the same visit. */
export const continueCase = ({ folder }: KnownCase): Promise<void> => call('openCase', { folder, takesWork: true });

/** Snapshots and audio need a case, so an offer that still stands is answered first. */
export async function settleOffer(title: string, lead = ''): Promise<void> {
  const { offered } = caseView;
  if (!offered) return;
  const continues = await ask({
    title,
    text: `${lead}The last case was “${offered.name}”.`,
    yes: 'Continue the last case',
    no: 'Start a new case',
  });
  if (continues) await continueCase(offered);
}

/** Goes on with the last case if the user wants that, or else starts one that is named after the day. */
export async function needCase(title: string): Promise<void> {
  await settleOffer(title);
  if (!engine.case) await call('newCase', { name: `Visit ${localStamp().slice(0, 10)}` });
}
