import { arrange, lineMarks, measuredMarks } from "../../figures/arrange.js";
import { logDomain } from "../../figures/axes.js";
import type { Mark, Panel } from "../../figures/panel.js";
import { asAsked } from "../../table/grouping.js";
import type { Row } from "../../table/table.js";

/** A log scale has no zero, so a row with no failures shows the top of its interval. */
export function failurePanels(rows: Row[]): Panel[] {
  return arrange(asAsked(rows), ["n", "items", "stash", "t", "max_kicks"], ["items"]).map((frame) => {
    const marks = frame.series.flatMap(({ name, rows: some }): Mark[] => {
      const failing = some.filter((row) => row.failure_rate !== 0);
      const clean = some.filter((row) => row.failure_rate === 0);
      return [
        ...lineMarks(frame, name, failing, "failure_rate", "guide"),
        ...measuredMarks(frame, name, failing, "failure_rate", "failure"),
        ...clean.map((row): Mark => {
          return {
            series: name,
            role: "no failure: upper bound",
            x: frame.placement.at(row),
            y: Number(row.failure_ci_high),
          };
        }),
      ];
    });
    const [low, high] = logDomain(marks.flatMap(({ y, low, high }) => [y, low || y, high ?? y]));
    const y = { title: "failure rate", log: true, domain: [low, Math.min(high, 1.3)] as [number, number] };
    return { title: frame.title, x: frame.placement.axis, y, marks };
  });
}
