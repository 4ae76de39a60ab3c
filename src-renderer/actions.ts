// The actions of buttons, keys, menus and the command list.
import { MODES } from '../src-shared/contract/settings';
import { centerOf, widthOf } from '../src-shared/spectrum';
import { goToField } from './commands/page-controls';
import { finder } from './commands/places.svelte';
import { panels, toggleLargeControls } from './layout/panels.svelte';
import { call, engine, link, run, set } from './link/engine.svelte';
import { chooseAndWrite, chooseFile, openFile } from './link/files';
import { mayOpenFile } from './link/leave-source';
import { notify } from './link/notices.svelte';
import { isMoving, isReplay } from './link/running';
import { timePlot, toggleBoxAgainstTime } from './time/time-plot.svelte';
import { openDialog, ui } from './ui.svelte';
import { identifyAtMarker } from './link/identify';
import { dock } from './layout/dock.svelte';
import { FEATURES } from './layout/features';
import { JOBS } from './layout/jobs';

export interface Action {
  label: string;
  key?: string;
  run(): unknown;
}

const search = (to: 'peak' | 'next' | 'left' | 'right') => (): unknown => run('searchPeak', { marker: ui.marker, to });

/** @param labels the field's name in each mode that has it */
const enter =
  (...labels: string[]) =>
  async (): Promise<void> => {
    if (!(await goToField(...labels))) notify('info', `${labels[0]} cannot be set in this mode, or for this source.`);
  };

function nextMode(): void {
  const modes = MODES.filter((mode) => engine.source?.can.modes.includes(mode));
  if (modes.length > 0) set({ mode: modes[(modes.indexOf(engine.settings.mode) + 1) % modes.length] });
}

const fold = (panel: { shown: boolean }) => (): void => {
  panel.shown = !panel.shown;
};

export const ACTIONS = {
  run: {
    label: 'Run or stop; in a replay, play or pause',
    key: 'Space',
    run: () => (isReplay() ? run('playback', { playing: !isMoving() }) : run('run', { running: !isMoving() })),
  },
  single: { label: 'Single', key: 'S', run: () => run('single', {}) },
  enterCenter: { label: 'Type the centre frequency', key: 'F', run: enter('Centre') },
  enterSpan: { label: 'Type the span', key: 'W', run: enter('Span', 'Time') },
  enterRbw: { label: 'Type the RBW', key: 'B', run: enter('RBW', 'Bandwidth') },
  enterReference: { label: 'Type the reference level', key: 'E', run: enter('Reference') },
  enterChannel: { label: 'Type the channel', key: 'H', run: enter('Channel centre') },
  mode: { label: 'Next mode', key: 'M', run: nextMode },
  peak: { label: 'Marker to peak', key: 'P', run: search('peak') },
  next: { label: 'Next peak', key: 'N', run: search('next') },
  left: { label: 'Next peak to the left', key: '[', run: search('left') },
  right: { label: 'Next peak to the right', key: ']', run: search('right') },
  center: {
    label: 'Marker to centre',
    key: 'C',
    run: () =>
      timePlot().isShown ? timePlot().centreOnMarker() : run('markerTo', { marker: ui.marker, to: 'center' }),
  },
  againstTime: { label: 'Show the box against time, or go back', key: 'V', run: toggleBoxAgainstTime },
  listen: {
    label: 'Listen at the marker',
    key: 'L',
    run: () => run('listen', { marker: engine.listening ? null : ui.marker }),
  },
  identify: { label: 'Identify the signal at the marker', key: 'I', run: identifyAtMarker },
  autoScale: { label: 'Auto scale', key: 'A', run: () => run('autoScale', {}) },
  spanToView: {
    label: 'Span to view',
    key: 'Z',
    run: () => ui.zoom && set({ centerHz: Math.round(centerOf(ui.zoom)), spanHz: Math.round(widthOf(ui.zoom)) }),
  },
  clear: { label: 'Restart holds and averages', key: 'X', run: () => run('clearTraces', {}) },
  record: {
    label: 'Start or stop recording',
    key: 'R',
    run: () => (engine.recording ? run('stopRecording', {}) : run('record', { durationS: null })),
  },
  note: { label: 'Add a note', key: 'T', run: () => openDialog(import('./dialogs/Note.svelte')) },
  back: { label: 'One frame back', key: ',', run: () => run('step', { direction: -1 }) },
  forward: { label: 'One frame on', key: '.', run: () => run('step', { direction: 1 }) },
  undo: { label: 'Undo a change of settings', key: 'Ctrl+Z', run: () => run('undo', {}) },
  settings: { label: 'Show or hide more settings', key: 'D', run: fold(panels.settings) },
  readouts: { label: 'Show or hide the readouts', run: fold(panels.readouts) },
  tables: { label: 'Show or hide the tables', key: 'G', run: () => fold(dock.panel)() },
  largeControls: { label: 'Large or small controls', run: toggleLargeControls },
  commands: { label: 'Find a command', key: '/', run: () => (finder.isOpen = true) },
  help: { label: 'Keys, mouse and touch', key: '?', run: () => openDialog(import('./dialogs/Help.svelte')) },
  connect: { label: 'Connect', run: () => openDialog(import('./dialogs/Connect.svelte')) },
  open: {
    label: 'Open',
    run: () => openFile(chooseFile({ title: 'Open a recording', extensions: [] })),
  },
  openLast: {
    label: 'Open the last recording',
    run: async () => (await mayOpenFile()) && run('openLastRecording', {}),
  },
  theme: {
    label: 'Light or dark theme',
    run: () => run('setPreferences', { theme: engine.preferences.theme === 'dark' ? 'light' : 'dark' }),
  },
  exportTrace: {
    label: 'Export the trace as CSV',
    run: () => exportTrace(link.reading?.spectrum?.readouts?.trace ?? 0),
  },
  exportScan: {
    label: 'Export as two columns',
    run: () => exportTrace(link.reading?.spectrum?.readouts?.trace ?? 0, true),
  },
  exportImage: {
    label: 'Export the plot as PNG',
    async run() {
      // The picture is taken now, not after the dialog.
      const png = await ui.renderPng?.();
      if (png) await chooseAndWrite('Export the plot', 'plot', ['png'], (file) => call('exportImage', { file, png }));
    },
  },
} satisfies Record<string, Action>;

export const exportTrace = (trace: number, twoColumns = false): Promise<void> =>
  chooseAndWrite('Export the trace', twoColumns ? 'scan' : 'trace', ['csv'], (file) =>
    call('exportTrace', { file, trace, twoColumns }),
  );

const NAMED: Record<string, Action> = {
  ...ACTIONS,
  ...Object.fromEntries(JOBS.map(({ name }) => [name, { label: name, run: () => (ui.job = name) }])),
  ...Object.fromEntries(FEATURES.flatMap(({ actions = {} }) => Object.entries(actions))),
};
export const ALL_ACTIONS = Object.values(NAMED);
export const actionNamed = (name: string): Action | undefined => NAMED[name];

/** A tooltip that teaches the key. */
export const tipOf = ({ label, key }: Action): string => (key ? `${label} (${key})` : label);
