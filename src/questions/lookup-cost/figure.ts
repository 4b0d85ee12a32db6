import { costFigure } from "../reach-figure.js";
import { COLUMNS } from "./rows.js";

export const FIGURE = costFigure(COLUMNS, "pages_mean", () => false);
