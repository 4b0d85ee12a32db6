#!/usr/bin/env bash
# Installs the packed tarball and the git URL of the last commit, each outside the checkout, and uses them,
# also on later versions of Node.
set -euo pipefail
root=$(cd "$(dirname "$0")/../.." && pwd)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

sweep=(sweep --t 2..8 --n 4800 --trials 3 --quiet)
node "$root/scripts/build.js"
node "$root/bin/cuckoo-pages.js" "${sweep[@]}" >"$work/expected.csv"
tarball=$work/$(cd "$root" && npm pack --silent --pack-destination "$work")
# The manual's examples, once compiled. The last loads the filter by require.
scripts=(use.js filter.mjs filter.cjs)

for source in "$tarball" "git+file://$root"; do
  cd "$(mktemp -d -p "$work")"
  echo '{ "private": true, "type": "module" }' >package.json
  npm install --silent "$source"
  npx cuckoo-pages "${sweep[@]}" --plot sweep.png | cmp - "$work/expected.csv"
  [[ -s sweep.png ]]
  npx cuckoo-pages reproduce --quick --only load-of-a-huge-page --quiet | grep -q ',pass,'
  sed -n '/^```ts$/,/^```$/{//!p}' "$root/docs/library.md" >use.ts
  sed -n '/^```js$/,/^```$/{/^```$/q;/^```/!p}' "$root/docs/cuckoo-filter.md" | tee filter.mts >filter.cts
  "$root/node_modules/.bin/tsc" --strict --module nodenext use.ts filter.mts filter.cts
  for script in "${scripts[@]}"; do node "$script" >/dev/null; done
  echo "installed and ran $source"
done

megabytes=$(find node_modules -type f -printf '%s\n' | awk '{ bytes += $1 } END { print int(bytes / 1e6) + 1 }')
((megabytes <= 39)) || { echo "the package installs $megabytes MB, which is over 39" >&2 && exit 1; }
[[ -s node_modules/cuckoo-pages/dist/results/figures/font/LICENSE ]]

# Jest, and TypeScript that compiles to CommonJS, load the filter of both packages.
(
  cd "$(mktemp -d -p "$work")"
  echo '{ "private": true }' >package.json
  alone=$work/$(cd "$root" && npm run --silent pack:filter -- --pack-destination "$work")
  npm install --silent "$tarball" "$alone" jest@30 typescript@5
  for name in cuckoo-pages/filter cuckoo-pages-filter; do
    echo "const { CuckooFilter } = require('$name');
      test('it works', () => {
        const filter = new CuckooFilter({ capacity: 10, falsePositive: 0.01 });
        filter.add('wren');
        expect(CuckooFilter.fromJSON(JSON.parse(JSON.stringify(filter))).has('wren')).toBe(true);
        expect(CuckooFilter.fromBytes(filter.toBytes().buffer).size).toBe(1);
      });" >filter.test.js
    npx jest --silent 2>jest.log || { cat jest.log >&2 && exit 1; }
    sed -n '/^```js$/,/^```$/{/^```$/q;/^```/!p}' "$root/docs/cuckoo-filter.md" | sed "s#cuckoo-pages/filter#$name#" >use.ts
    for module in commonjs node16; do
      # An empty list of types keeps out those that Jest installs, which the filter must not need.
      echo "{ \"files\": [\"use.ts\"], \"compilerOptions\": { \"strict\": true, \"types\": [], \"module\": \"$module\" } }" >tsconfig.json
      npx tsc
      [[ $(node --no-experimental-require-module use.js) == "true true false" ]]
    done
    echo "Jest and TypeScript loaded $name"
  done
)

# The README's picture and links must work where it is installed.
for page in node_modules/cuckoo-pages/README.md node_modules/cuckoo-pages/docs/{,appendix/}*.md; do
  for target in $(grep -oP '\]\(\K(?!https?:|#)[^)#]+' "$page"); do
    [[ -e $(dirname "$page")/$target ]] || { echo "$page links to $target, which is not installed" >&2 && exit 1; }
  done
done

# npm's node package holds Node itself.
program=node_modules/cuckoo-pages/bin/cuckoo-pages.js
calls=(
  "threshold --n 4800 --hashing independent,split --strategy exact,random-walk --trials 3 --journal smoke.journal"
  "failure --variant disjoint --n 64 --items 52 --method rare --trials 2"
  "check $root/test/fixtures/hashes/healthy.csv --n 1024 --k 4"
)
for version in 22 24; do
  npm install --silent --prefix "$work/$version" "node-$(node -p 'process.platform + "-" + process.arch')@$version"
  other=$(echo "$work/$version"/node_modules/node-*/bin/node)
  for call in "${calls[@]}"; do
    read -ra words <<<"$call --quiet"
    rm -f smoke.journal
    "$other" "$program" "${words[@]}" >theirs.csv
    rm -f smoke.journal
    node "$program" "${words[@]}" | cmp - theirs.csv
  done
  "$other" "$program" plot "$work/expected.csv" --out "$version.png"
  for script in "${scripts[@]}"; do "$other" "$script" >/dev/null; done
  echo "ran on Node $("$other" --version)"
done
