// The steps of each page of the manual, up to the moment of its picture.
import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';

/** Long enough to fill the waterfall. */
const WATERFALL_S = 10;
const LAP_S = 120;
/** A sensor stores one summary a minute. */
const SUMMARIES_S = 240;
const BROKER = 'mqtt://127.0.0.1:18830';

async function tune(user, centre, span) {
  await user.type('Centre', centre);
  await user.type('Span', span);
}

async function showTddCarrier(user) {
  await user.press('Real-time');
  await tune(user, '2350M', '10M');
  await user.press('Zero span');
  await user.type('Bandwidth', '5M');
  await user.press('Trigger');
  await user.wait(2);
}

function startSensor({ home, fieldsweep }, plan) {
  const bands = [
    { name: 'FM', startHz: 87e6, stopHz: 108e6, mask: { learnS: 20, marginDb: 6 } },
    { name: 'ISM 433', startHz: 430e6, stopHz: 440e6, mask: { file: 'limit.csv' } },
  ];
  const file = join(home, `${plan.name}.json`);
  writeFileSync(join(home, 'limit.csv'), 'MHz,dBm\n430,-80\n440,-80\n');
  writeFileSync(file, JSON.stringify({ ...plan, receiver: 'sim', folder: `${plan.name}-data`, bands }));
  fieldsweep('monitor', file);
}

export const SCENES = {
  async window(user) {
    await user.wait(WATERFALL_S);
    await user.page.mouse.click(...(await user.spot((868.3 - 750) / 220, 0.3)));
  },
  async several(user) {
    await user.press('Test');
    await user.page.getByRole('button', { name: /a key fob that fails/ }).click();
    await user.press('Spectrum');
    for (const [address, centre, span] of [
      ['sim:mast', '98M', '22M'],
      ['sim', '860M', '220M'],
    ]) {
      await user.press('Connect');
      await user.page.getByRole('switch', { name: /^Add it beside/ }).click();
      await user.type('Address', address);
      await user.page.getByRole('dialog').waitFor({ state: 'detached' });
      await tune(user, centre, span);
    }
    await user.wait(WATERFALL_S);
  },
  async case(user) {
    await user.press('Case');
    await user.press('New case…');
    await user.type('Name', 'North depot');
    await user.wait(WATERFALL_S);
    await user.press('Snapshot');
    await tune(user, '868M', '2M');
    await user.press('Record');
    await user.wait(WATERFALL_S);
    await user.press('Stop recording');
    await user.press('Snapshot');
    await user.wait(7);
    await user.press('Report');
    const captions = ['The whole band, from the gate', 'A drive round the yard', 'The carrier at 868.3 MHz'];
    for (const [index, caption] of captions.entries()) await user.page.getByLabel('Caption').nth(index).fill(caption);
    await user.page.getByLabel('Conclusion').fill('The carrier comes from unit 4.');
  },
  async listen(user) {
    await user.press('Listen');
    await user.press('Try a repeater');
    await user.page.getByRole('group', { name: 'Heard' }).getByText('CTCSS 88.5').waitFor();
    await user.press('Identify');
    await user.page.getByRole('group', { name: 'Heard' }).locator('b.good').waitFor();
    await user.wait(WATERFALL_S);
  },
  async channels(user) {
    await user.press('Channels');
    await user.press('Try the FM band');
    await user.press('Scan');
    await user.see(/Holding/);
    await user.press('Skip');
    await user.wait(3);
  },
  async licences(user) {
    await user.press('Channels');
    await user.press('Licences');
    await user.press('Try an FM list');
    await user.see(/Not heard in/);
    await user.press('Map');
    await user.press('Show the whole track');
  },
  async compare(user, { fieldsweep }) {
    const visit = async (site) => {
      const scene = join(import.meta.dirname, `../../test/faults/scene-site-${site}.json`);
      const [line] = await once(fieldsweep('simulate', '--free-ports', '--scene', scene).stdout, 'data');
      await user.press('Connect');
      await user.type('Address', / at (\S+)/.exec(line)[1]);
      await user.page.getByRole('dialog').waitFor({ state: 'detached' });
      await tune(user, '837.5M', '45M');
      await user.press('More');
      await user.choose('Attenuation', '0 dB');
      await user.press('More');
    };
    await visit('clean');
    await user.press('Compare');
    await user.wait(5);
    await user.press('Keep this as one');
    await user.see(/^R1 .*average/);
    await visit('faulty');
    await user.press('Start again');
    for (const name of ['Difference trace', 'Average the trace']) await user.page.getByRole('switch', { name }).click();
    await user.wait(WATERFALL_S);
  },
  async connect(user) {
    await user.wait(3);
    await user.press('Connect');
  },
  async measure(user) {
    await tune(user, '763M', '20M');
    await user.unfold('Channel power');
    await user.type('Channel centre', '763M');
    await user.type('Channel width', '10M');
    await user.wait(WATERFALL_S);
  },
  async record(user) {
    await user.press('Record');
    await user.wait(6);
    await user.page.keyboard.press('r');
    await user.see(/Saved/);
    await user.press('Open');
    await user.press(/\.fsweep/);
    await user.see('REPLAY');
    await user.wait(1);
    await user.page.mouse.click(...(await user.onWaterfall(0.5, 0.4)));
  },
  async persistence(user) {
    await user.press('Real-time');
    await tune(user, '2437M', '10M');
    await user.press('More');
    await user.unfold('Display');
    await user.page.getByRole('switch', { name: 'Persistence' }).click();
    await user.wait(WATERFALL_S);
    await user.page.mouse.click(...(await user.spot(0.75, 0.52)));
  },
  async waterfall(user) {
    await user.press('Real-time');
    await tune(user, '2444M', '10M');
    await user.choose('Time on screen', '100 ms');
    await user.wait(3);
    await user.press('Stop');
    await user.page.mouse.move(...(await user.onWaterfall(0.2, 0.5)));
    await user.page.mouse.wheel(0, -500);
    await user.wait(1);
    await user.drag(await user.onWaterfall(0.02, 0.3), await user.onWaterfall(0.5, 0.6));
    await user.see('Mean power in the box');
  },
  async bursts(user) {
    await user.press('Real-time');
    await tune(user, '2.8G', '2M');
    await user.wait(2);
    await user.press('Stop');
    await user.press('Bursts');
    await user.press(/^Find bursts/);
    await user.page.getByRole('table', { name: 'Bursts' }).locator('tbody button').nth(3).click();
    await user.wait(1);
  },
  async pulses(user) {
    await user.press('Zero span');
    await user.type('Centre', '2.8G');
    await user.press('Trigger');
    await user.press('Bursts');
    await user.wait(2);
  },
  async gate(user) {
    await showTddCarrier(user);
    await user.press('Draw the gate');
    await user.drag(await user.onTimePlot(0.48, 0.5), await user.onTimePlot(0.59, 0.5));
    await user.press('Gated spectrum');
    await user.wait(WATERFALL_S / 2);
    await user.press('Peak');
  },
  async limits(user) {
    await tune(user, '433.92M', '5M');
    await user.press('Test');
    await user.type('Flat line at', '-70');
    await user.wait(WATERFALL_S);
  },
  async standards(user) {
    await user.press('Test');
    await user.press('Standard');
    await user.choose('Standard', 'FM broadcast');
    await user.type('Carrier', '98.1M');
    await user.type('Transmitter', '40');
    await user.wait(WATERFALL_S);
  },
  async identify(user) {
    await user.wait(3);
    await user.page.mouse.click(...(await user.spot((942.5 - 750) / 220, 0.35)));
    await user.press('Identify');
    await user.see('EARFCN 3625');
    await user.wait(WATERFALL_S);
  },
  async names(user) {
    await user.type('Centre', '467.35 MHz');
    await user.type('Span', '200 kHz');
    await user.press('Names');
    await user.wait(3);
    await user.press('Identify all');
    await user.see('CTCSS 88.5');
    await user.wait(2);
  },
  async intermod(user) {
    await user.press('Compare');
    await user.press('Intermod');
    await user.press('Try a rusty mast');
    await user.wait(20);
    await user.press('What could make this?');
    await user.see('follows 390.5');
    await user.press('Step the attenuator');
    await user.see('outside the receiver. Its level');
    await user.wait(10);
  },
  async 'free-frequencies'(user) {
    await user.press('Channels');
    await user.press('Free frequencies');
    await user.press('Try 12 microphones');
    await user.wait(3);
    await user.press('Find frequencies');
    await user.see('Free is at most');
  },
  async floor(user) {
    await user.press('Compare');
    await user.press('Noise floor');
    await user.press(/floor under Wi-Fi/);
    await user.see('dB by chance');
  },
  async monitor(user, terminal) {
    startSensor(terminal, { name: 'roof' });
    await user.wait(SUMMARIES_S);
    await user.press('Monitor');
    await user.choose('Folder', 'roof-data');
    await user.see('Busy hour');
  },
  async fleet(user, terminal) {
    terminal.start('/usr/sbin/mosquitto', '-p', new URL(BROKER).port);
    for (const n of [1, 2, 3]) {
      const position = { latitude: 45.3 + n / 100, longitude: -75.8 - (n * n) / 100 };
      startSensor(terminal, { name: `roof${n}`, broker: BROKER, position });
    }
    await user.wait(30);
    await user.press('Fleet');
    await user.type('Broker', BROKER);
    await user.page.getByLabel('Events').getByText('433.920 MHz').first().click();
    await user.wait(2);
  },
  async coverage(user) {
    await user.press('Coverage');
    await user.press('Try a floor');
    await user.see('50.0 m wide');
    await user.press('Grid test');
    await user.press('Lay the grid');
    const { x, y, width, height } = await user.page.getByLabel(/^Plan\./).boundingBox();
    // The outer walls of the example, whose plan is fitted to the height.
    const scale = (height - 24) / 800;
    for (const side of [-1, 1]) {
      await user.page.mouse.click(x + width / 2 + side * 460 * scale, y + height / 2 + side * 360 * scale);
    }
    for (const area of [1, 2, 3, 4, 5, 10, 9, 8, 7, 6, 11, 12]) await user.press(`Measure area ${area}`);
    await user.see('Measure area 13');
  },
  async drive(user) {
    await user.press('Coverage');
    await user.press('Drive');
    await user.press('Try three cells round a block');
    await user.wait(LAP_S);
    await user.choose('Map', 'Best server');
    await user.press('Show the whole track');
  },
  async hunt(user) {
    await user.press('Hunt');
    await user.wait(LAP_S);
    await user.press('Signals table');
    await user.press(/^868\.\d+\sMHz$/);
    await user.page.keyboard.press('g');
    await user.press('Locate the emitter');
    await user.see('Drive next');
    await user.wait(1);
  },
};
