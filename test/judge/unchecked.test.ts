// Which failures say that an SDR's aliases were not ruled out.
import { expect, test } from 'vitest';
import { emptyReading, Judge } from '../../src-shared/judge/judge';
import { verdictLabel, verdictOfAll } from '../../src-shared/judge/verdict';

const [PLAIN, QUALIFIED] = ['FAIL', 'FAIL, aliases not ruled out'];
const PLACES_HZ: Record<string, number> = { a: 10, b: 50 };

/** Each word is a frame. It has the letters of the places that fail, and "?" if some signal in it was not checked. */
function verdictOf(frames: string) {
  const judge = new Judge(100);
  for (const [timeMs, frame] of frames.split(' ').entries()) {
    const excesses = [...frame]
      .flatMap((letter) => PLACES_HZ[letter] ?? [])
      .map((hz) => ({ lowHz: hz - 1, highHz: hz + 1, frequencyHz: hz, level: -50, marginDb: -10 }));
    judge.see({ timeMs, durationS: 0.001 }).add({
      ...emptyReading(null, frame.includes('?') ? ['unchecked'] : [], { level: 'upper', rbw: false }),
      ...{ marginDb: excesses.length > 0 ? -10 : 10, measured: [{ lowHz: 0, highHz: 100 }], excesses },
    });
  }
  return judge.fork().verdict();
}

test.for([
  ['with every signal checked', '- a -', PLAIN],
  ['of an unchecked signal', '- a? a? a? -', QUALIFIED],
  ['of unchecked bursts whose edges lack the flag', 'a a? a - a a? a - a a? a', QUALIFIED],
  ['of a checked signal, while bursts come and go elsewhere', '? a a? a a a a? ?', PLAIN],
  ['of a checked signal and of an unchecked one', 'a a a ab? a a a', QUALIFIED],
])('a failure %s', ([, frames, label]) => {
  expect(verdictLabel(verdictOf(frames))).toBe(label);
});

test('the failure of several lines is in doubt only by a line that failed', () => {
  const labelOf = (...lines: string[]) => verdictLabel(verdictOfAll(lines.map(verdictOf)));
  expect([labelOf('? a a a', '? - - -'), labelOf('? a a a', 'b? - - -')]).toEqual([PLAIN, QUALIFIED]);
});
