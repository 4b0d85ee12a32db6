import { poissonHead } from "../combinatorics.js";
import type { TiltedPage } from "./page.js";
import { pageWith, type Vacancies } from "./vacancies.js";

/** A page that is one bucket of k slots, and so serves any k requests. Vacancies past `cap` are not counted. */
export function singleBucketPage(k: number, cap = Infinity): TiltedPage {
  const vacanciesAt = (demand: number): Vacancies => {
    const chances = poissonHead(demand * k, k + 1).reverse();
    return { chances, served: chances };
  };
  return pageWith(vacanciesAt, k, cap);
}
