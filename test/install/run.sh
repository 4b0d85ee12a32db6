#!/usr/bin/env bash
# Installs the packed tarball and the git URL of the last commit, each outside the checkout, and uses them.
set -euo pipefail
root=$(cd "$(dirname "$0")/../.." && pwd)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

sweep=(sweep --t 2..8 --n 4800 --trials 3 --quiet)
node "$root/scripts/build.js"
node "$root/bin/cuckoo-pages.js" "${sweep[@]}" >"$work/expected.csv"
tarball=$work/$(cd "$root" && npm pack --silent --pack-destination "$work")

for source in "$tarball" "git+file://$root"; do
  cd "$(mktemp -d -p "$work")"
  echo '{ "private": true, "type": "module" }' >package.json
  npm install --silent "$source"
  npx cuckoo-pages "${sweep[@]}" --plot sweep.png | cmp - "$work/expected.csv"
  [[ -s sweep.png ]]
  npx cuckoo-pages reproduce --quick --only load-of-a-huge-page --quiet | grep -q ',pass,'
  echo 'import { runTrial } from "cuckoo-pages"; const items: number = runTrial({ t: "n" }).items;' >use.ts
  "$root/node_modules/.bin/tsc" --strict --module nodenext use.ts
  node use.js
  echo "installed and ran $source"
done
