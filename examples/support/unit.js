import { Rtsa, startSimulator } from 'fieldsweep';

const SCENE = {
  signals: [
    { kind: 'tone', frequencyHz: 2450.02e6, levelDbm: -30 },
    { kind: 'tone', frequencyHz: 13.56e6, levelDbm: -50 },
    { kind: 'band', frequencyHz: 2437e6, widthHz: 10e6, levelDbm: -40 },
  ],
  route: { points: [{ latitude: 45.3463, longitude: -75.9123 }], speedMps: 0 },
};

/** Runs an example on the analyzer whose address is the first argument, or else on a simulator. */
export async function withAnalyzer(example, model = 'R5700-427') {
  const simulator = process.argv[2] ? null : await startSimulator({ model, scene: SCENE });
  const rtsa = await Rtsa.connect(simulator?.address ?? process.argv[2]);
  try {
    await example(rtsa);
  } finally {
    rtsa.close();
    await simulator?.close();
  }
}

export const megahertz = (frequencyHz, decimals = 2) => `${(frequencyHz / 1e6).toFixed(decimals)} MHz`;
