#!/usr/bin/env bash
# Usage: check.sh SOURCE EMPTY_FOLDER. Installs the package as a user would, and uses its types, library and commands.
# INSTALL may hold another command to install with.
set -euo pipefail
repository=$(cd "$(dirname "$0")/../.." && pwd)
cd "$2"
echo '{ "type": "module" }' >package.json
${INSTALL:-npm install --loglevel=error} "$1"
cp "$repository/examples/ride.gpx" "$repository/test/installed/consumer.ts" .

"$repository/node_modules/.bin/tsc" --strict --declaration --skipLibCheck --module nodenext --target es2022 consumer.ts
node consumer.js | grep -x '421 points, 25 km'

npx effect-gpx format ride.gpx tidy.gpx
npx effect-gpx convert tidy.gpx converted.gpx --preserve
npx effect-gpx split converted.gpx part.gpx
npx effect-gpx merge part-1.gpx part-2.gpx -o merged.gpx
npx effect-gpx edit merged.gpx edited.gpx --reverse
npx effect-gpx export edited.gpx edited.geojson
npx effect-gpx import edited.geojson back.gpx
npx effect-gpx plot back.gpx back.svg
npx effect-gpx validate tidy.gpx
npx effect-gpx info --json back.gpx | grep -o '"trackPoints":423,'
grep -q '^</svg>' back.svg
