// The paper's Figure 2.
import { costFigure } from "../reach-figure.js";
import { COLUMNS } from "./rows.js";

export const FIGURE = costFigure(COLUMNS, "probes_mean", (y) => /^(probes|pages)_/.test(y));
