import type { Page, PageState } from "./page.js";

/** At a demand of 1 or more, trees with more vertices than this are too rare to show in a double. */
const LARGEST_TREE = 200;

/**
 * A page of finite size whose buckets are any two slots. Buckets are the edges of a random multigraph on the slots,
 * and each component that is a tree leaves exactly one slot empty.
 */
export function chooseTwoPage(t: number): Page {
  return (demand: number): PageState => {
    const edgesPerPair = (2 * demand) / (t - 1);
    let vacant = 0;
    let served = 0;
    // ln of C(t, size)·edgesPerPair^(size − 1) / t, built up by factors so that huge pages lose no precision.
    let logPlacements = 0;
    for (let size = 1; size <= Math.min(t, LARGEST_TREE); size++) {
      const touchingEdges = edgesPerPair * size * (t - (size + 1) / 2);
      // Cayley's formula: size^(size − 2) trees span the chosen slots.
      const trees = Math.exp(logPlacements + (size - 2) * Math.log(size) - touchingEdges);
      vacant += trees;
      served += (trees * (touchingEdges - (size - 1))) / demand;
      logPlacements += Math.log((edgesPerPair * (t - size)) / (size + 1));
    }
    return { vacant, served };
  };
}
