import { z } from 'zod';
import { giving, nothing } from '../../contract/parts';
import { setting } from '../../contract/setting';
import { LETTERS, type Letter } from '../../letters';

const letter = z.enum(LETTERS);

/** What must be seen of a receiver, whichever has the focus. */
export interface ReceiverTab {
  letter: Letter;
  name: string;
  detail: string;
  address: string | null;
  simulated: boolean;
  isLive: boolean;
  /** Whether all that it receives is being recorded. */
  recordsAll: boolean;
  /** Whether that, or its audio or a channel is. */
  recordsAny: boolean;
  /** For a file of one of several receivers. */
  recordedAs: Letter | null;
  /** Gravest first. None means that it runs, and all is well. */
  signs: { text: string; tone: 'failure' | 'bad' | 'warn' | 'muted'; why?: string }[];
}

export const several = {
  commands: {
    /** It starts at the tuning of the one in focus, and takes the focus. */
    addReceiver: z.object({ address: z.string().max(300), takeLock: z.boolean().optional() }),
    removeReceiver: z.object({ letter }),
    focusReceiver: z.object({ letter }),
    /** The last set of several, unless the window has it now. */
    getLastReceivers: giving<{ letter: Letter; address: string }[]>()(nothing),
    /** They take the place of all present sources. */
    connectLastReceivers: nothing,
    /** Gives the others the mode, centre, span and RBW of the one in focus. */
    tuneAll: nothing,
    recordAll: nothing,
    stopAllRecordings: nothing,
    /** Opens the files that the other receivers recorded with the open one, each under its own letter. */
    openTogether: nothing,
  },
  state: { receiverTabs: [] as ReceiverTab[] },
  settings: { subtractedReceiver: setting(letter.nullable(), null) },
  preferences: { receiversLayout: setting(z.enum(['side-by-side', 'overlaid']), 'side-by-side') },
};
