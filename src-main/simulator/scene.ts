import { z } from 'zod';
import { SettingError } from '../../src-shared/errors';
import { describeIssue } from '../../src-shared/validation';

const positive = z.number().positive();
const place = { latitude: z.number().min(-90).max(90), longitude: z.number().min(-180).max(180) };
const periodS = z.number().min(1e-5).max(3600);

const common = {
  frequencyHz: positive.max(1e11),
  /** The power while it is on; for AM, the carrier's. For an emitter, at 100 m. */
  levelDbm: z.number().min(-200).max(40),
  /** On for `lengthS` in each period, or in a random `share` of the periods. */
  burst: z.strictObject({ periodS, lengthS: positive, share: z.number().min(0).max(1).optional() }).optional(),
  /** Each burst takes a random one of these channels, from `frequencyHz` up. */
  hop: z.strictObject({ stepHz: positive, channels: z.int().min(1).max(10_000) }).optional(),
  /** Gives the signal a place, so that its level changes along the route. */
  emitter: z.strictObject({ ...place, exponent: z.number().min(1).max(8), shadowingDb: z.number().min(0).max(20) }).optional(),
};

const signalSchema = z.discriminatedUnion('kind', [
  z.strictObject({ kind: z.literal('tone'), ...common }),
  z.strictObject({ kind: z.literal('am'), ...common, audioHz: positive.min(1), depth: z.number().min(0).max(1) }),
  z.strictObject({ kind: z.literal('fm'), ...common, audioHz: positive.min(1), deviationHz: positive }),
  z.strictObject({ kind: z.literal('band'), ...common, widthHz: positive }),
]);

const sceneSchema = z.strictObject({
  signals: z.array(signalSchema).max(1000),
  /** With no attenuation. Default -152. */
  noiseDbmPerHz: z.number().min(-200).max(-50).optional(),
  /** A closed loop that the receiver drives. One point stands still. Without a route there is no fix. */
  route: z.strictObject({ points: z.array(z.strictObject(place)).min(1).max(10_000), speedMps: z.number().min(0).max(400) }).optional(),
});

/** What is on the air around a simulated unit. */
export type Scene = z.infer<typeof sceneSchema>;
export type SceneSignal = z.infer<typeof signalSchema>;

export function checkScene(scene: unknown): Scene {
  const result = sceneSchema.safeParse(scene);
  if (!result.success) throw new SettingError(`The scene is not valid. ${describeIssue(result.error)}`);
  return result.data;
}
