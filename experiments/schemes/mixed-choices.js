// A variant in which items have different numbers of single slots: with :mean=3.25, a quarter have 4 and the rest have 3.
// From Dietzfelbinger and others, "Tight Thresholds for Cuckoo Hashing via XORSAT" (arXiv:0912.0287).

/** @type {import("cuckoo-pages").BucketsFunction} */
export function buckets({ n, params }) {
  const mean = Number(params.mean ?? 3.5);
  return (random) => {
    const choices = Math.floor(mean + random(1000) / 1000);
    const own = [];
    while (own.length < choices) own.push([random(n)]);
    return own;
  };
}
