// The marker of a point. Its outline tells its series, so that a figure can be read in grey. Its filling, and any
// stroke through it, tell what the point rests on.

import type { POINT_ROLES } from "./panel.js";

type PointRole = (typeof POINT_ROLES)[number];

/** These are SVG paths that lie within about 1 of the origin. The first is also the one in the legend of roles. */
const OUTLINES = [
  "M-1,0A1,1 0 1,0 1,0A1,1 0 1,0 -1,0Z",
  "M-.88,-.88H.88V.88H-.88Z",
  "M0,-1.25L1.15,.8H-1.15Z",
  "M0,-1.3L1.15,0L0,1.3L-1.15,0Z",
  "M0,1.25L1.15,-.8H-1.15Z",
  "M-.4,-1.15H.4V-.4H1.15V.4H.4V1.15H-.4V.4H-1.15V-.4H-.4Z",
  "M0,-1.4L.36,-.5L1.33,-.43L.59,.19L.82,1.13L0,.62L-.82,1.13L-.59,.19L-1.33,-.43L-.36,-.5Z",
  "M1.25,0L-.8,1.15V-1.15Z",
  "M-1.25,0L.8,1.15V-1.15Z",
  "M-1,-1H1L-1,1H1Z",
  "M-1,-1V1L1,-1V1Z",
];

const [UPRIGHT, LEVEL, CROSS, DOT] = [
  "M0,-1.9V1.9",
  "M-1.9,0H1.9",
  "M-1.5,-1.5L1.5,1.5M-1.5,1.5L1.5,-1.5",
  "M-.2,0H.2",
];
const [SOLID, PALE, HOLLOW] = [1, 0.3, 0];

interface Look {
  /** The opacity of the filling. */
  filling: number;
  /** Vega's size of a symbol, which is the square of its width in pixels. */
  size: number;
  stroke?: string;
}

export const LOOKS: Record<PointRole, Look> = {
  "measured, 95% interval": { filling: SOLID, size: 28 },
  measured: { filling: SOLID, size: 28 },
  "estimated, 95% interval": { filling: PALE, size: 44 },
  estimated: { filling: PALE, size: 44 },
  "scaled estimate": { filling: PALE, size: 44, stroke: LEVEL },
  calculated: { filling: HOLLOW, size: 50, stroke: DOT },
  paper: { filling: HOLLOW, size: 130 },
  "proved bound": { filling: HOLLOW, size: 44, stroke: LEVEL },
  "none seen, dotted to upper bound": { filling: HOLLOW, size: 50 },
  "upper end only": { filling: HOLLOW, size: 44, stroke: UPRIGHT },
  "too rare to estimate": { filling: PALE, size: 44, stroke: UPRIGHT },
  "load not reached": { filling: HOLLOW, size: 40, stroke: CROSS },
  "trials: range and quartiles": { filling: HOLLOW, size: 90 },
};

/** `rank` is the place of the series among those of the figure. Past the last outline they begin again. */
export function outlineOf(rank: number): string {
  return OUTLINES[rank % OUTLINES.length];
}

export function markerOf(role: PointRole, rank = 0): string {
  // A spread is drawn as bars, and has a marker only in the legend.
  if (role === "trials: range and quartiles") return "M0,-1.5V-.6H.5V.6H-.5V-.6H0M0,.6V1.5";
  return outlineOf(rank) + (LOOKS[role].stroke ?? "");
}
