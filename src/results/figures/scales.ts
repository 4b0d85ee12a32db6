// Chooses the vertical axes. Panels that show the same quantity get the same scale.
import { groupBy, largest, smallest } from "../../support/collections.js";
import type { Axis, Mark, Ordinate, Panel, Role } from "./panel.js";

/** These are shares of the span of the marks: the margin at each end, and the distance to the row beyond the scale. */
const MARGIN = 0.07;
const BEYOND = 0.16;
/** The lower bound starts near one half, and would squash the rest. It gets this much room, and is cut off there. */
const ROOM_FOR_BOUND = 0.55;
const BOUND: Role = "lower bound of choose-k";

function roundTicks(low: number, high: number, log: boolean): number[] {
  if (log && high / low > 8) {
    const decades = Math.log10(high / low);
    const steps = decades > 3.3 ? [1] : [1, 2, 5];
    const powers = Array.from({ length: Math.ceil(decades) + 2 }, (_, index) => Math.floor(Math.log10(low)) + index);
    const labelled = powers.filter((power) => power % Math.ceil(decades / 10) === 0);
    return labelled
      .flatMap((power) => steps.map((step) => Number(`${step}e${power}`)))
      .filter((tick) => tick >= low && tick <= high);
  }
  const power = 10 ** Math.floor(Math.log10((high - low) / 8));
  const step = power * ([1, 2, 5, 10].find((each) => (high - low) / (each * power) <= 9) ?? 10);
  const first = Math.ceil(low / step);
  return Array.from({ length: Math.floor(high / step) - first + 1 }, (_, index) =>
    Number(((first + index) * step).toPrecision(12)),
  );
}

/** Linear ticks have the same decimals, so that they line up. */
export function labelledTicks(low: number, high: number, log: boolean): [number, string][] {
  const ticks = roundTicks(low, high, log);
  const places = largest([0, ...ticks.map((tick) => tick.toFixed(12).replace(/0+$/, "").split(".")[1].length)]);
  const spell = (tick: number): string => {
    if (log && (low < 1e-5 || high >= 1e10)) return tick.toExponential();
    return (tick + 0).toLocaleString("en-US", { minimumFractionDigits: log ? 0 : places, maximumFractionDigits: 12 });
  };
  return ticks.map((tick) => [tick, spell(tick)]);
}

/** Gives the axis, the lower end of its scale, and a function that places a mark whose height is infinite. */
function scaleOf(
  marks: Mark[],
  { title, log, most = Infinity, beyond = "" }: Ordinate,
): { axis: Axis; floor: number; heightOf(y: number): number } {
  const [to, from] = log ? [Math.log, Math.exp] : [Number, Number];
  // On a log scale an interval that reaches nearly to 0 would squash the rest, and is cut off.
  const endsOf = ({ y, low = y, high = y }: Mark): number[] => [y, log ? Math.max(low, y / 4) : low, high];
  const heightsOf = (some: Mark[]): number[] =>
    some
      .flatMap(endsOf)
      .map((each) => to(each))
      .filter(Number.isFinite);
  const heights = heightsOf(marks.filter(({ role }) => role !== BOUND));
  const [low, high] = heights.length > 0 ? [smallest(heights), largest(heights)] : [0, 1];
  const span = high - low || Math.abs(log ? 1 : high * 1e-3) || 1;
  const bounds = heightsOf(marks.filter(({ role }) => role === BOUND));
  const floor = low - ROOM_FOR_BOUND * span;
  const bottom = Math.max(floor, smallest([low, ...(bounds.some((y) => y > floor) ? bounds : [])]) - MARGIN * span);
  const top = high + MARGIN * span;
  const ticks = labelledTicks(from(bottom), Math.min(most * (1 + 1e-9), from(top)), log);
  const [under, over] = [low - BEYOND * span, high + BEYOND * span];
  const [hasUnder, hasOver] = [-Infinity, Infinity].map((end) => marks.some(({ y }) => y === end));
  if (hasUnder || hasOver) ticks.push([from(hasUnder ? under : over), beyond]);
  const domain = [hasUnder ? under - MARGIN * span : bottom, hasOver ? over + MARGIN * span : top];
  return {
    axis: { title, log, domain: [from(domain[0]), from(domain[1])], ticks },
    floor: from(bottom),
    heightOf: (y) => (y === Infinity ? from(over) : y === -Infinity ? from(under) : y),
  };
}

export function withScales(panels: Panel<Ordinate>[]): Panel[] {
  const scaled = new Map<Panel<Ordinate>, Panel>();
  for (const alike of groupBy(panels, ({ y }) => y.title)) {
    const { axis, floor, heightOf } = scaleOf(
      alike.flatMap(({ marks }) => marks),
      alike[0].y,
    );
    const [bottom] = axis.domain;
    for (const panel of alike) {
      const showsBound = panel.marks.some(({ role, y }) => role === BOUND && y > bottom);
      const marks = panel.marks
        .filter(({ role, y }) => (role === BOUND ? showsBound : !axis.log || y !== 0))
        .map((mark) => ({
          ...mark,
          y: heightOf(mark.y),
          ...(mark.low !== undefined && {
            low: Math.max(mark.y === -Infinity ? heightOf(mark.y) : floor, heightOf(mark.low)),
            high: heightOf(mark.high ?? mark.y),
          }),
        }));
      scaled.set(panel, { ...panel, y: axis, marks });
    }
  }
  return panels.map((panel) => scaled.get(panel) as Panel);
}
