import { createContext } from 'svelte';
import { messageOf } from '../../src-shared/errors';

/** Runs a form's work, and keeps the last failure for the form to show. */
export class Attempts {
  error = $state('');

  readonly run = async (work: () => unknown): Promise<void> => {
    this.error = '';
    try {
      await work();
    } catch (thrown) {
      this.error = messageOf(thrown);
    }
  };
}

export const [getDialogAttempts, setDialogAttempts] = createContext<Attempts>();
