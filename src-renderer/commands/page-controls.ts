// Reads the controls out of the page, so that a new one is in the command list without being declared twice.
import { tick } from 'svelte';
import { finder, placesAround, reveal } from './places.svelte';
import type { Command } from './search';

type Control = HTMLElement & Partial<Pick<HTMLInputElement, 'labels' | 'disabled'>>;

/** Rows of tables are data, not commands. */
const UNLISTED = 'td, th, dialog, [role=log], [data-unlisted]';

function nameOf(control: Control): string {
  const name = control.getAttribute('aria-label') ?? control.labels?.[0]?.textContent ?? control.textContent ?? '';
  return name.replace(/\s+/g, ' ').trim();
}

/** Controls that are on screen come first. */
function pageControls(): Control[] {
  const all = [...document.querySelectorAll<Control>('button, input, select, summary')];
  const listed = all.filter((control) => !control.closest(UNLISTED) && nameOf(control));
  return listed.toSorted((a, b) => Number(b.checkVisibility()) - Number(a.checkVisibility()));
}

function pathOf(control: Control): string {
  const group = control.closest('[role=group]')?.getAttribute('aria-label');
  const names = [...placesAround(control).map(({ name }) => name), group];
  return [...new Set(names)].filter((name) => name && name !== nameOf(control)).join(' › ');
}

async function use(control: Control): Promise<void> {
  await reveal(control);
  if (control instanceof HTMLButtonElement) control.click();
  else control.focus();
}

async function choose(select: HTMLSelectElement, index: number): Promise<void> {
  await reveal(select);
  select.selectedIndex = index;
  select.dispatchEvent(new Event('change', { bubbles: true }));
}

/** A command for each control, and one for each option of a list. Call it while `finder.needsAll` is set. */
export function commandsOfPage(): Command[] {
  return pageControls().flatMap((control) => {
    const why = control.title || control.closest('[title]')?.getAttribute('title') || '';
    const command = {
      name: nameOf(control),
      path: pathOf(control),
      tip: why,
      disabled: control.disabled,
      run: () => use(control),
    };
    if (!(control instanceof HTMLSelectElement) || control.disabled) return command;
    const options = [...control.options].map(({ text, index }) => ({
      ...command,
      name: `${command.name}: ${text}`,
      isOption: true,
      run: () => choose(control, index),
    }));
    return [command, ...options];
  });
}

/** Puts the cursor in the first of these fields that the present mode has, wherever it is folded away. */
export async function goToField(...labels: string[]): Promise<boolean> {
  const find = (): Control | undefined => {
    const fields = pageControls().filter((control) => control.matches('input:enabled'));
    return labels.map((label) => fields.find((field) => nameOf(field) === label)).find(Boolean);
  };
  finder.isSeeking = !find();
  await tick();
  const field = find();
  if (field) await use(field);
  finder.isSeeking = false;
  return field !== undefined;
}
