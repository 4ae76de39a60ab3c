// The commands that IEEE 488.2 and SCPI-99 demand of every instrument.
import { version } from 'virtual:build';
import { unitWarnings } from '../../../../src-shared/features/remote/port';
import { asciiOf, quoted } from '../../../protocol/scpi-syntax';
import { numeric, type Command } from '../command';
import type { Instrument } from '../instrument';
import type { Register } from '../status';

const NO_ERROR = '0,"No error"';
const BYTE = { min: 0, max: 255, usual: 0, isWhole: true };
const WORD = { ...BYTE, max: 65535 };

function identity({ source, isUncalibrated }: Instrument): string[] {
  const { instrument, name } = source.history.info;
  const { simulated, can } = source.describe();
  const model = [!can.live && 'file', name, simulated && '(simulated)', isUncalibrated && `(uncalibrated ${can.unit})`]
    .filter(Boolean)
    .join(' ');
  return ['Fieldsweep', model, instrument?.serial || '0', version].map((field) =>
    asciiOf(field).replace(/[,;"]/g, ' '),
  );
}

const registerCommands = (node: string, register: Register): Command[] => [
  { header: `:STATus:${node}[:EVENt]`, query: () => register.takeEvent() },
  { header: `:STATus:${node}:CONDition`, query: () => register.condition },
  // Bit 15 is never used.
  numeric(`:STATus:${node}:ENABle`, WORD, {
    get: () => register.enable,
    set: (mask) => (register.enable = mask & 0x7fff),
  }),
];

export function commonCommands(instrument: Instrument): Command[] {
  const { status, source } = instrument;
  const { standard, operation, questionable, errors } = status;
  return [
    { header: '*IDN', query: () => identity(instrument) },
    { header: '{*RST|:SYSTem:PRESet}', set: () => instrument.reset() },
    { header: '*CLS', set: () => status.clear() },
    { header: '*WAI', set: () => instrument.whenIdle() },
    {
      header: '*OPC',
      set: () => (status.awaitsCompletion = true),
      query: () => instrument.whenIdle().then(() => 1),
    },
    { header: '*ESR', query: () => standard.takeEvent() },
    { header: '*STB', query: () => status.byte },
    numeric('*ESE', BYTE, { get: () => standard.enable, set: (mask) => (standard.enable = mask) }),
    numeric('*SRE', BYTE, { get: () => status.serviceEnable, set: (mask) => status.enableService(mask) }),
    {
      header: '*TST',
      query() {
        const { problem, status: link } = source.status();
        return problem !== null || link.silentS !== null || !source.describe().connected;
      },
    },
    { header: '*OPT', query: () => 0 },
    { header: ':SYSTem:VERSion', query: () => '1999.0' },
    { header: ':SYSTem:ERRor[:NEXT]', query: () => errors.shift() ?? NO_ERROR },
    { header: ':SYSTem:ERRor:ALL', query: () => (errors.length > 0 ? errors.splice(0) : NO_ERROR) },
    { header: ':SYSTem:ERRor:COUNt', query: () => errors.length },
    {
      header: ':SYSTem:WARNings',
      query: () => quoted([...source.describe().warnings, ...unitWarnings(instrument.unit)].join(' ')),
    },
    ...registerCommands('OPERation', operation),
    ...registerCommands('QUEStionable', questionable),
    { header: ':STATus:PRESet', set: () => (operation.enable = questionable.enable = 0) },
  ];
}
