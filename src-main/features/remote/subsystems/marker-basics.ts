// What markers on a spectrum and markers in zero span have in common.
import { toggle, type Command } from '../command';

export const MARKER = ':CALCulate:MARKer#';
export const MODES = { POSition: 'normal', DELTa: 'delta', OFF: 'off' } as const;
const SEARCHES = {
  ':MAXimum[:PEAK]': 'peak',
  ':MAXimum:NEXT': 'next',
  ':MAXimum:LEFT': 'left',
  ':MAXimum:RIGHt': 'right',
  ':MINimum[:PEAK]': 'dip',
} as const;
export type Search = (typeof SEARCHES)[keyof typeof SEARCHES];

interface Markers {
  isOn(number: number): boolean;
  switchTo(isOn: boolean, number: number): void;
  search(number: number, to: Search): Promise<void>;
}

export const stateAndSearches = (markers: Markers): Command[] => [
  toggle(`${MARKER}[:STATe]`, {
    get: (number) => markers.isOn(number),
    set: (isOn, number) => markers.switchTo(isOn, number),
  }),
  ...Object.entries(SEARCHES).map(([node, to]): Command => ({
    header: `${MARKER}${node}`,
    set: (_, number) => markers.search(number, to),
  })),
];
