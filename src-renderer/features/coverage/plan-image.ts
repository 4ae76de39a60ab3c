// A picture of the plan as it stands on screen, with a line that says what it shows.
import { describeChannel } from '../../../src-shared/features/coverage/wording';
import { verdictWord } from '../../../src-shared/judge/verdict';
import { fill, freshContext } from '../../theme/colours';
import type { Legend } from '../hunt/legend';
import { paintLegend } from '../hunt/map-image';
import type { Camera } from './camera';
import { PlanPainter, type Scene } from './paint-plan';
import { storeys } from './storeys.svelte';

const FOOTER_PX = 24;

function legendOf({ view, range }: Scene): Legend {
  const channel = !view.log && (storeys.isTesting ? view.testChannel : view.channel);
  const title = channel ? `${view.name}, at ${describeChannel(channel)}` : view.name;
  if (storeys.isTesting) {
    return { title: `${title}. Grid test: ${verdictWord(view.test?.verdict.passed ?? null)}`, scale: null };
  }
  return { title, scale: view.points.some(({ isMapped }) => isMapped) ? { ...range, unit: view.unit } : null };
}

export function drawPlanImage(scene: Scene, camera: Camera): HTMLCanvasElement {
  const [widthPx, heightPx] = [2 * camera.centre.x, 2 * camera.centre.y];
  const canvas = document.createElement('canvas');
  const context = freshContext(canvas, widthPx, heightPx + FOOTER_PX);
  fill(context, 'ground', 1, 0, 0, widthPx, heightPx);
  new PlanPainter(context, camera).paint(scene);
  fill(context, 'panel', 1, 0, heightPx, widthPx, FOOTER_PX);
  context.textBaseline = 'middle';
  paintLegend(context, heightPx + FOOTER_PX / 2, widthPx, legendOf(scene));
  return canvas;
}
