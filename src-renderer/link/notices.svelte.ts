import type { Notice } from '../../src-shared/contract/commands';

const MAX_NOTICES = 3;
const SHOWN_MS = { info: 6000, error: 20_000 };

export const notices = $state<{ list: { id: number; level: Notice['level']; text: string }[] }>({ list: [] });
let nextId = 0;

export function dismiss(id: number): void {
  notices.list = notices.list.filter((notice) => notice.id !== id);
}

export function notify(level: Notice['level'], text: string): void {
  const id = nextId++;
  notices.list = [...notices.list.filter((notice) => notice.text !== text), { id, level, text }].slice(-MAX_NOTICES);
  setTimeout(() => dismiss(id), SHOWN_MS[level]);
}
