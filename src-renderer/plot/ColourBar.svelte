<!-- The legend of a picture of levels. -->
<script lang="ts">
  import type { LevelRange } from '../../src-shared/map-colours';
  import { stopsOf } from './shades';

  const { levels, unit, colourAt }: { levels: LevelRange; unit: string; colourAt(share: number): string } = $props();
</script>

<p class="row">
  {levels.low}<i style:background="linear-gradient(90deg, {stopsOf(colourAt).join()})"></i>{levels.high}
  {unit}
</p>

<style>
  i {
    min-width: 56px;
    height: 7px;
    flex: 1;
  }
</style>
