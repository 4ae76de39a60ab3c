<script lang="ts">
  import { NEAR_DB } from '../../src-shared/measure/limits/excesses';
  import Switch from '../controls/Switch.svelte';
  import { view } from './view.svelte';
</script>

<Switch label="List those within {NEAR_DB} dB" checked={view.listsNear} onchange={(on) => (view.listsNear = on)} />
