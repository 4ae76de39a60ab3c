// Broadcast FM, known by its stereo pilot or by RDS. Neither changes when I and Q are swapped.
import { bytesOf, plainSampleInfo } from '../../../../../src-shared/samples';
import type { Complexes } from '../../../../dsp/complex';
import { LineSpectrum } from '../../../../dsp/lines';
import { discriminator } from '../../../../dsp/tap/detectors';
import { channelOf, type ChannelShape } from '../../dsp/channel';
import { CHANNELS, type ChannelDecoder } from '../decoder';
import { RDS_CHANNEL, rdsBits } from './rds-bits';
import { readRds } from './rds-groups';

const { rateHz } = CHANNELS.broadcast;
const PILOT_HZ = 19e3;
const PILOT_CHANNEL = { rateHz: 2000, flatHz: 300, stopHz: 1500 };
/** The tolerance is that of a dongle's clock. A pilot has about 6.75 kHz of deviation, and reads less in noise. */
const PILOT = { toleranceHz: 5, leastDeviationHz: 1000, prominence: 25, reachHz: 250, segmentS: 0.5 };

function hasPilot(aroundPilot: Complexes): boolean {
  const spectrum = new LineSpectrum(aroundPilot, PILOT_CHANNEL.rateHz, PILOT.segmentS);
  const line = spectrum.strongest(-PILOT.toleranceHz, PILOT.toleranceHz);
  const deviationHz = Math.sqrt(2 * line.power);
  return deviationHz >= PILOT.leastDeviationHz && spectrum.prominence(line, PILOT.reachHz) >= PILOT.prominence;
}

export const broadcast: ChannelDecoder = {
  channel: 'broadcast',
  read(iq) {
    const multiplex = {
      info: plainSampleInfo('rf32_le', rateHz, 0),
      bytes: bytesOf(discriminator(rateHz)(iq)),
    };
    const subcarrier = (hz: number, shape: ChannelShape): Complexes => channelOf(multiplex, hz, shape);
    const isStereo = hasPilot(subcarrier(PILOT_HZ, PILOT_CHANNEL));
    const rds = readRds(rdsBits(subcarrier(3 * PILOT_HZ, RDS_CHANNEL)));
    return isStereo || rds ? { kind: 'broadcast-fm', isStereo, ...rds } : null;
  },
};
