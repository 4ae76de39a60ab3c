import { expect, test } from 'vitest';
import { joinFloats } from '../../../src-shared/samples';
import { live, until } from '../../support/engine';
import { toneIn } from '../../support/waves';

test('a scan of a band too wide to stream plays each channel that it holds, and goes back to its sweep', async () => {
  const aircraft = (frequencyHz: number, audioHz: number) =>
    ({ kind: 'am', frequencyHz, levelDbm: -60, audioHz, depth: 0.5 }) as const;
  const window = await live([aircraft(119.1e6, 600), aircraft(135.5e6, 1400)]);
  await window.call('choosePlan', { id: 'airband-25' });
  const { centerHz, spanHz } = window.state.settings;
  await window.call('scanChannels', { action: 'start', isHeard: true });
  for (const [name, toneHz] of [
    ['119.100', 600],
    ['135.500', 1400],
  ] as const) {
    await until(() => window.state.scan?.held === name && window.state.listening?.isOpen);
    window.audio.length = 0;
    await until(() => joinFloats(window.audio).length >= 24_000);
    expect(toneIn(joinFloats(window.audio).subarray(19_200, 24_000), toneHz).amplitude).toBeWithin(0.02, 0.35);
    expect(window.state.settings).toMatchObject({ mode: 'realtime', isScanning: true });
    await window.call('scanChannels', { action: 'skip' });
    expect(window.state.settings).toMatchObject({ mode: 'sweep', centerHz, spanHz });
  }
});
