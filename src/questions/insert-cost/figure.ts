// Probes against load or page size: the paper's Figure 2.

import { arrange, lineMarks, measuredMarks } from "../../figures/arrange.js";
import { logDomain } from "../../figures/axes.js";
import type { Panel } from "../../figures/panel.js";
import { asAsked } from "../../table/grouping.js";
import { numberIn, type Row } from "../../table/table.js";

export function costPanels(rows: Row[]): Panel[] {
  const reached = asAsked(rows).filter((row) => numberIn(row, "probes_mean") !== undefined);
  return arrange(reached, ["load", "t", "n"], ["load", "window"]).map((frame) => {
    const marks = frame.series.flatMap(({ name, rows: some }) => [
      ...lineMarks(frame, name, some, "probes_mean", "guide"),
      ...measuredMarks(frame, name, some, "probes_mean", "probes"),
    ]);
    const domain = logDomain(marks.flatMap(({ y, high }) => [y, high ?? y]));
    return {
      title: frame.title,
      x: frame.placement.axis,
      y: { title: "mean probes per insert", log: true, domain },
      marks,
    };
  });
}
