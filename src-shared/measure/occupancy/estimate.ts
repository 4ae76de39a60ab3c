// A counted share, with its interval.
const Z_95 = 1.96;

export interface Estimate {
  /** The share of the observed time in which it was busy, from 0 to 1. */
  occupancy: number;
  /** The ends of its 95% interval. */
  occupancyLow: number;
  occupancyHigh: number;
}

/** Wilson's interval. @param samples how many independent ones the observations are worth */
export function estimateOf(occupancy: number, samples: number): Estimate {
  const weight = Z_95 ** 2 / samples;
  const middle = (occupancy + weight / 2) / (1 + weight);
  const reach = Math.sqrt(weight * occupancy * (1 - occupancy) + weight ** 2 / 4) / (1 + weight);
  return {
    occupancy,
    occupancyLow: occupancy === 0 ? 0 : Math.max(0, middle - reach),
    occupancyHigh: occupancy === 1 ? 1 : Math.min(1, middle + reach),
  };
}
