// LTE and NR downlinks for tests and benchmarks. They share no code with the receiver, and each sample is the plain sum
// of its subcarriers, so any rate, offset and clock error is exact. Plain JavaScript, so that the benchmarks can load it.
const range = (count) => Array.from({ length: count }, (_, n) => n);
const binary = (value, count) => [...value.toString(2).padStart(count, '0')].map(Number);
const qpsk = (bits) =>
  range(bits.length / 2).map((n) => [2 * n, 2 * n + 1].map((at) => (1 - 2 * bits[at]) / Math.SQRT2));
const times = ([a, b], [c, d]) => [a * c - b * d, a * d + b * c];
const turn = (turns, size = 1) => [size * Math.cos(2 * Math.PI * turns), size * Math.sin(2 * Math.PI * turns)];

export function randomOf(seed) {
  return () => {
    let bits = Math.imul((seed = (seed + 0x6d2b79f5) | 0) ^ (seed >>> 15), seed | 1);
    bits ^= bits + Math.imul(bits ^ (bits >>> 7), bits | 61);
    return ((bits ^ (bits >>> 14)) >>> 0) / 2 ** 32;
  };
}

function register(start, taps, count) {
  const bits = [...start];
  for (let n = 0; bits.length < count; n++) bits.push(taps.reduce((sum, tap) => sum ^ bits[n + tap], 0));
  return bits;
}

function gold(seed, count) {
  const first = register(binary(1, 31).reverse(), [0, 3], 1600 + count);
  const second = register(binary(seed, 31).reverse(), [0, 1, 2, 3], 1600 + count);
  return range(count).map((n) => first[1600 + n] ^ second[1600 + n]);
}

/** By long division. @param powers of the polynomial, the highest first */
function parity(bits, powers) {
  const rest = [...bits, ...Array(powers[0]).fill(0)];
  for (const n of bits.keys()) if (rest[n]) for (const power of powers) rest[n + powers[0] - power] ^= 1;
  return rest.slice(bits.length);
}

function lteBroadcastBits({ pci, ports, resourceBlocks }, frameNumber, count) {
  const width = [6, 15, 25, 50, 75, 100].indexOf(resourceBlocks);
  const mib = [...binary(width, 3), 0, 1, 0, ...binary(frameNumber >> 2, 8), ...binary(0, 10)];
  const block = [...mib, ...parity(mib, [16, 12, 5, 0]).map((bit, n) => bit ^ { 1: 0, 2: 1, 4: n % 2 }[ports])];
  const columns = range(32).map((n) =>
    parseInt(
      binary((n + 16) % 32, 5)
        .reverse()
        .join(''),
      2,
    ),
  );
  const coded = [0o133, 0o171, 0o165].flatMap((generator) => {
    const stream = block.map((_, n) =>
      binary(generator, 7).reduce((sum, tap, age) => sum ^ (tap & block.at(n - age)), 0),
    );
    return columns.flatMap((column) => [stream[column - 24], stream[column + 8]]).filter((bit) => bit !== undefined);
  });
  return gold(pci, 4 * count)
    .map((bit, n) => bit ^ coded[n % 120])
    .slice((frameNumber % 4) * count)
    .slice(0, count);
}

function lteSecondary(pci, isFirstHalf) {
  const pairs = range(7).flatMap((gap) => range(30 - gap).map((low) => [low, low + gap + 1]));
  const [a, b] = isFirstHalf ? pairs[Math.floor(pci / 3)] : pairs[Math.floor(pci / 3)].reverse();
  const [s, c, z] = [
    [0, 2],
    [0, 3],
    [0, 1, 2, 4],
  ].map((taps) => register([0, 0, 0, 0, 1], taps, 70));
  const bits = range(31).flatMap((n) => [
    s[n + a] ^ c[n + (pci % 3)],
    s[n + b] ^ c[n + (pci % 3) + 3] ^ z[n + (a % 8)],
  ]);
  return bits.map((bit) => [1 - 2 * bit, 0]);
}

const TDD = ['DSUUUDSUUU', 'DSUUDDSUUD', 'DSUDDDSUDD', 'DSUUUDDDDD', 'DSUUDDDDDD', 'DSUDDDDDDD', 'DSUUUDSUUD'];

/** The middle 72 subcarriers. `load` is the share of other elements that carry data. Port 0 has a gain of 1. */
export function* lteSymbols(options) {
  const cell = { ports: 2, resourceBlocks: 50, frameNumber: 0, tdd: null, extended: false, load: 1, ...options };
  const { pci, ports, tdd, extended, load } = cell;
  const random = randomOf(pci);
  const gains = range(4).map((port) => turn(port && random()));
  const perSlot = extended ? 6 : 7;
  const root = [25, 29, 34][pci % 3];
  const primary = range(62).map((n) => turn((-root * (n < 31 ? n * (n + 1) : (n + 1) * (n + 2))) / 126));
  const pilots = new Map();
  for (let frame = -1; ; frame++) {
    const data = qpsk(lteBroadcastBits(cell, (cell.frameNumber + frame + 1024) % 1024, extended ? 432 : 480));
    const broadcast = data.map((value, n) => {
      if (ports === 1) return value;
      const [plain, mirror] = ports === 2 ? [0, 1] : [(n >> 1) % 2, 2 + ((n >> 1) % 2)];
      const other = n % 2 ? [data[n - 1][0], -data[n - 1][1]] : [-data[n + 1][0], data[n + 1][1]];
      return times(gains[plain], value).map((part, at) => (part + times(gains[mirror], other)[at]) / Math.SQRT2);
    });
    for (const index of range(20 * perSlot)) {
      const [slot, l] = [Math.floor(index / perSlot), index % perSlot];
      const kind = tdd === null ? 'D' : TDD[tdd][slot >> 1];
      if (kind === 'U' || (kind === 'S' && (slot % 2 || l > 2))) continue;
      const grid = range(72).map(() => (random() < load ? turn(Math.floor(4 * random()) / 4 + 1 / 8) : [0, 0]));
      const hasPilots = l < 2 || l === perSlot - 3;
      if (slot === 1 && l < 4) {
        for (const k of range(72)) grid[k] = hasPilots && k % 3 === pci % 3 ? [0, 0] : broadcast.shift();
      }
      for (const port of range(ports).filter((each) => hasPilots && each >= 2 === (l === 1))) {
        const seed = 1024 * (7 * (slot + 1) + l + 1) * (2 * pci + 1) + 2 * pci + (extended ? 0 : 1);
        if (!pilots.has(seed)) pilots.set(seed, qpsk(gold(seed, 232)).slice(104));
        const v = [l ? 3 : 0, l ? 0 : 3, 3 * (slot % 2), 3 + 3 * (slot % 2)][port];
        pilots.get(seed).forEach((value, m) => (grid[6 * m + ((v + pci) % 6)] = times(value, gains[port])));
      }
      const [pssAt, sssAt] = tdd === null ? [perSlot - 1, perSlot - 2] : [2 * perSlot + 2, 2 * perSlot - 1];
      if (index % (10 * perSlot) === pssAt) grid.splice(5, 62, ...primary);
      if (index % (10 * perSlot) === sssAt) grid.splice(5, 62, ...lteSecondary(pci, slot < 10));
      const [prefix, end] = extended ? [512, 512 + 2560 * l] : [l ? 144 : 160, 160 + 2192 * l];
      const timeS = frame / 100 + slot / 2000 + end / 30.72e6;
      yield { timeS, prefixS: prefix / 30.72e6, spacingHz: 15e3, values: grid.toSpliced(36, 0, [0, 0]), lowest: -36 };
    }
  }
}

const numbers = (text) => text.split(' ').map(Number);
const G = numbers('16 23 18 17 8 30 10 6 24 7 0 5 3 2 1 4 9 11 12 13 14 15 19 20 21 22 25 26 27 28 29 31');
const INTERLEAVER = numbers(
  '0 2 3 5 7 10 11 12 14 15 18 19 21 24 26 30 31 32 1 4 6 8 13 16 20 22 25 27 33 9 17 23 28 34 29',
);
const SUB_BLOCKS = numbers('0 1 2 4 3 5 6 7 8 16 9 17 10 18 11 19 12 20 13 21 14 22 15 23 24 25 26 28 27 29 30 31');
const RELIABLE = [
  ...numbers('247 253 254 255 367 375 379 381 382 383 415 431 439 441 443 444 445 446 447 463 469 470 471'),
  ...range(39)
    .map((n) => 473 + n)
    .filter((place) => ![480, 481, 482, 484, 488, 496].includes(place)),
];

function nrBroadcastBits(pci, frameNumber, half, index) {
  const payload = [...binary(frameNumber, 10), half, 0, 0, 0, 0, ...numbers('1 0 1 1 0 0 1 0 1 0 0 0 1 1 1 0 0')];
  const scrambling = gold(pci, 116).slice(29 * ((frameNumber >> 1) % 4));
  const bits = range(32).map(
    (place) => payload[G.indexOf(place)] ^ ([G[7], G[8], G[10]].includes(place) ? 0 : scrambling.shift()),
  );
  const block = [...bits, ...parity(bits, [24, 23, 21, 20, 17, 15, 13, 12, 8, 4, 2, 1, 0])];
  const word = range(512).map((column) =>
    RELIABLE.reduce((sum, row, n) => sum ^ ((row & column) === column ? block[INTERLEAVER[n] ?? n] : 0), 0),
  );
  return gold(pci, 864 * (index + 1))
    .slice(-864)
    .map((bit, n) => bit ^ word[16 * SUB_BLOCKS[(n % 512) >> 4] + (n % 16)]);
}

/** Blocks in pattern A or C, and nothing between them. `beams` gives each index its gain in dB. */
export function* nrSymbols({
  pci,
  spacingHz = 30e3,
  beams = { 0: 0 },
  burst = 8,
  half = 0,
  frameNumber = 0,
  periodFrames = 2,
}) {
  const [x, x0, x1] = [
    [[0, 1, 1, 0, 1, 1, 1], 4],
    [binary(64, 7), 4],
    [binary(64, 7), 1],
  ].map(([start, tap]) => register(start, [0, tap], 254));
  const [m0, m1] = [15 * Math.floor(pci / 336) + 5 * (pci % 3), Math.floor(pci / 3) % 112];
  const unitS = 1 / (2048 * spacingHz);
  for (let frame = 0; ; frame += periodFrames) {
    for (const [index, gainDb] of Object.entries(beams).map((entry) => entry.map(Number))) {
      const i = 1 + index + (burst === 4 ? 4 * half : 0);
      const pilots = qpsk(gold(2048 * i * ((pci >> 2) + 1) + 64 * i + (pci % 4), 288));
      const data = qpsk(nrBroadcastBits(pci, (frameNumber + frame) % 1024, half, index));
      for (const l of range(4)) {
        const values = range(240).map((k) => {
          if (l % 2 || (l === 2 && (k < 48 || k >= 192))) return k % 4 === pci % 4 ? pilots.shift() : data.shift();
          if (k < 56 || k > 182) return [0, 0];
          return [1 - 2 * (l ? x0[k - 56 + m0] ^ x1[k - 56 + m1] : x[k - 56 + 43 * (pci % 3)]), 0];
        });
        const symbol = [2, 8][index % 2] + 14 * (index >> 1) + l;
        const longerS = (Math.floor((symbol * 15e3) / (7 * spacingHz)) + 1) / 1.92e6;
        const timeS = frame / 100 + half / 200 + (2192 * symbol + 144) * unitS + longerS;
        yield { timeS, prefixS: 144 * unitS, spacingHz, values, lowest: -120, gainDb, restartsPhase: true };
      }
    }
  }
}

/**
 * What a receiver gets of some cells, as interleaved I and Q. Each cell is `{ symbols, frequencyHz, levelDb, startS, paths }`.
 * The receiver's crystal is `ppm` fast. `noiseDb` is the noise in 15 kHz, and `paths` are `[delayS, gainDb]`.
 */
export function receive({ rateHz, centerHz, durationS, ppm = 0, noiseDb = -200, seed = 1 }, ...cells) {
  const iq = new Float32Array(2 * Math.round(durationS * rateHz));
  const [trueRateHz, trueCenterHz] = [rateHz, centerHz].map((hz) => hz * (1 + ppm / 1e6));
  for (const { symbols, frequencyHz = centerHz, levelDb = -50, startS = 0, paths = [[0, 0]] } of cells) {
    for (const { timeS, prefixS, spacingHz, values, lowest, gainDb = 0, restartsPhase } of symbols) {
      if (startS + timeS > durationS + 1e-3) break;
      for (const [delayS, pathDb] of paths) {
        const zeroS = startS + timeS + delayS;
        const first = Math.max(0, Math.ceil((zeroS - prefixS) * trueRateHz));
        const end = Math.min(iq.length / 2, Math.ceil((zeroS + 1 / spacingHz) * trueRateHz));
        const carrierTurns =
          (frequencyHz - trueCenterHz) * (first / trueRateHz) - (restartsPhase ? frequencyHz * timeS : 0);
        values.forEach((value, k) => {
          const toneHz = (lowest + k) * spacingHz;
          const beatHz = frequencyHz - trueCenterHz + toneHz;
          if (Math.abs(beatHz) > rateHz / 2 || (value[0] === 0 && value[1] === 0)) return;
          const size = 10 ** ((levelDb + gainDb + pathDb) / 20);
          const start = times(value, turn(carrierTurns + toneHz * (first / trueRateHz - zeroS), size));
          addTone(iq, first, end, start, turn(beatHz / trueRateHz));
        });
      }
    }
  }
  return addNoise(iq, 10 ** (noiseDb / 10) * (rateHz / 15e3), seed);
}

export function addTone(iq, first, end, [i, q], [cos, sin]) {
  for (let n = first; n < end; n++) {
    iq[2 * n] += i;
    iq[2 * n + 1] += q;
    const next = i * cos - q * sin;
    q = i * sin + q * cos;
    i = next;
  }
  return iq;
}

function addNoise(iq, power, seed) {
  const random = randomOf(seed);
  for (let at = 0; at < iq.length; at += 2) {
    const size = Math.sqrt(-power * Math.log(1 - random()));
    const angle = 2 * Math.PI * random();
    iq[at] += size * Math.cos(angle);
    iq[at + 1] += size * Math.sin(angle);
  }
  return iq;
}
