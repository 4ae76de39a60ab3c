import { z } from 'zod';
import { placeSchema } from '../../src-shared/contract/schemas';
import { checked } from '../../src-shared/validation';
import { MAX_MIXED_SIGNALS } from './distortion';
import type { Scene } from './scene';

const positive = z.number().positive();
const periodS = z.number().min(1e-5).max(3600);

const common = {
  frequencyHz: positive.max(1e11),
  levelDbm: z.number().min(-200).max(40),
  burst: z.strictObject({ periodS, lengthS: positive, share: z.number().min(0).max(1).optional() }).optional(),
  hop: z.strictObject({ stepHz: positive, channels: z.int().min(1).max(10_000) }).optional(),
  emitter: z
    .strictObject({ ...placeSchema.shape, exponent: z.number().min(1).max(8), shadowingDb: z.number().min(0).max(20) })
    .optional(),
};

const cell = { ...common, clockPpm: z.number().min(-200).max(200).optional() };

const rdsSchema = z.strictObject({
  pi: z.string().regex(/^[\dA-F]{4}$/i),
  ps: z.string().regex(/^[ -~]{0,8}$/),
  pty: z.int().min(0).max(31).optional(),
});

const signalSchema = z.discriminatedUnion('kind', [
  z.strictObject({ kind: z.literal('tone'), ...common }),
  z.strictObject({ kind: z.literal('am'), ...common, audioHz: positive.min(1), depth: z.number().min(0).max(1) }),
  z
    .strictObject({
      kind: z.literal('fm'),
      ...common,
      audioHz: positive.min(1),
      deviationHz: positive,
      hasVoice: z.boolean().optional(),
      ctcssHz: z.number().min(60).max(260).optional(),
      rds: rdsSchema.optional(),
    })
    .refine(({ rds, hasVoice, ctcssHz }) => !(rds && (hasVoice || ctcssHz)), 'cannot have rds with a voice or a tone')
    .refine(
      ({ rds, hasVoice, ctcssHz, deviationHz, audioHz }) =>
        !(rds ?? ctcssHz ?? hasVoice) || deviationHz + audioHz <= (rds ? 150e3 : 10e3),
      'may have deviationHz plus audioHz of up to 10 kHz with a voice or a tone, and 150 kHz with rds',
    ),
  z.strictObject({ kind: z.literal('band'), ...common, widthHz: positive }),
  z.strictObject({ kind: z.literal('dmr'), ...common, colourCode: z.int().min(0).max(15) }),
  z.strictObject({
    kind: z.literal('lte'),
    ...cell,
    pci: z.int().min(0).max(503),
    duplex: z.enum(['FDD', 'TDD']).optional(),
  }),
  z.strictObject({ kind: z.literal('nr'), ...cell, pci: z.int().min(0).max(1007) }),
]);

const ip3Dbm = z.number().min(-100).max(100);

export const sceneSchema = z
  .strictObject({
    signals: z.array(signalSchema).max(1000),
    noiseDbmPerHz: z.number().min(-200).max(-50).optional(),
    receiverIp3Dbm: ip3Dbm.optional(),
    pim: z.strictObject({ signals: z.array(z.int().min(0)).min(1).max(MAX_MIXED_SIGNALS), ip3Dbm }).optional(),
    route: z
      .strictObject({ points: z.array(placeSchema.strict()).min(1).max(10_000), speedMps: z.number().min(0).max(400) })
      .optional(),
  })
  .refine(({ pim, signals }) => pim?.signals.every((index) => index < signals.length) ?? true, {
    path: ['pim', 'signals'],
    error: 'must be places in the list of signals, counted from 0',
  });

export const checkScene = (scene: unknown): Scene => checked(sceneSchema, scene, 'The scene is not valid.');
