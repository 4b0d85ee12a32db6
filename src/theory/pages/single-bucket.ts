import { poissonHead } from "../combinatorics.js";
import type { Page, PageState } from "./page.js";

/** A page that is one bucket of k slots, and so serves any k requests. */
export function singleBucketPage(k: number): Page {
  return (demand: number): PageState => {
    let vacant = 0;
    let served = 0;
    for (const [requests, chance] of poissonHead(demand * k, k).entries()) {
      vacant += (chance * (k - requests)) / k;
      served += chance;
    }
    return { vacant, served };
  };
}
