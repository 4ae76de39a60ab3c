// SDRs that are not there, behind the real SoapySDR. Only the module that a test names is loaded.
import { execFileSync } from 'node:child_process';
import { existsSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { onTestFinished, vi, type TestContext } from 'vitest';
import { need } from '../browser';
import { eventsIn, type Tone } from '../dongles';
import { scratch } from '../files';

const STAND_INS = {
  rtlsdr: { source: 'librtlsdr-stand-in.c', module: 'librtlsdrSupport.so' },
  hackrf: { source: 'sdr/usb-stand-in.c', module: 'libHackRFSupport.so' },
  airspy: { source: 'sdr/usb-stand-in.c', module: 'libairspySupport.so' },
  awkward: { source: 'sdr/awkward-module.cpp', module: null },
};
export type Make = keyof typeof STAND_INS;

/** Silent until the test keys it, and then on for this share of each 200 ms. The dongle has none. */
export type KeyedTone = [...Tone, duty: number];

const installed = (module: string) =>
  readdirSync('/usr/lib')
    .map((folder) => join('/usr/lib', folder, 'SoapySDR/modules0.8', module))
    .find((path) => existsSync(path));

const built = new Map<string, string>();

function build(source: string) {
  const library = built.get(source) ?? join(scratch(), 'stand-in.so');
  const [compiler, ...libraries] = source.endsWith('.c') ? ['gcc', '-lm'] : ['g++', '-lSoapySDR'];
  const args = ['-O2', '-fcx-limited-range', '-shared', '-fPIC', '-o', library, resolve('test/support', source)];
  if (!existsSync(library)) execFileSync(compiler, [...args, ...libraries]);
  built.set(source, library);
  return library;
}

/** Plugs a radio in, for every process that the test starts. Its tones have their levels at a gain of 30 dB, or a dongle's 29.7. */
export function plugIn(context: TestContext, make: Make, tones: (Tone | KeyedTone)[]) {
  const { source, module } = STAND_INS[make];
  need(
    context,
    existsSync('/usr/include/SoapySDR') && existsSync('/usr/bin/g++') && (!module || installed(module)),
    'This needs Linux, and: sudo apt-get install --no-install-recommends g++ libsoapysdr-dev soapysdr0.8-module-{rtlsdr,hackrf,airspy}',
  );
  const folder = scratch();
  const log = join(folder, 'events');
  writeFileSync(log, '');
  const env = {
    SOAPY_SDR_ROOT: folder,
    SOAPY_SDR_PLUGIN_PATH: module ? installed(module)! : build(source),
    LD_PRELOAD: module ? build(source) : '',
    TONES: tones.map((tone) => tone.join(':')).join(),
    EVENTS: log,
  };
  for (const [name, value] of Object.entries(env)) vi.stubEnv(name, value);
  onTestFinished(() => void vi.unstubAllEnvs());
  return {
    address: `soapy:driver=${make}`,
    events: eventsIn(log),
    key: (isOn: boolean) => (isOn ? writeFileSync(`${log}.keyed`, '') : rmSync(`${log}.keyed`)),
    cause: (fault: 'crash' | 'stall' | 'hang' | 'overflow') => writeFileSync(`${log}.${fault}`, ''),
  };
}
