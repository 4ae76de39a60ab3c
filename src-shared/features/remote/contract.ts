import { z } from 'zod';
import { setting } from '../../contract/setting';
import type { DisplayUnit } from '../../measure/corrections';
import { SCPI_RAW_PORT } from './port';

/** A source that scripts can reach. */
export interface Served {
  workspaceId: string;
  source: string;
  host: string;
  port: number;
  isLoopback: boolean;
  /** The only one that scripts reach. */
  folder: string;
  /** Of the levels that they get. */
  unit: DisplayUnit;
  /** Whether a script is connected, or was a moment ago. */
  isDriven: boolean;
}

const port = z.int().min(0).max(65535);

export const remote = {
  commands: {
    /** Port 0 takes a free one. */
    startRemote: z.object({ host: z.string().trim().max(300), port }),
    stopRemote: z.object({ workspaceId: z.string().max(100) }),
  },
  state: { served: [] as Served[] },
  /** Neither the switch nor the address is stored: a start never opens a port. */
  preferences: { remotePort: setting(port, SCPI_RAW_PORT) },
};
