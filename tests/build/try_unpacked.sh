#!/usr/bin/env bash
# try_unpacked.sh TESTDATA LINTEX...: in the current folder, converts the samples under a name that is not ASCII, and
# reads back each type of file that lintex writes. It needs only the programs of a bare system.
set -euo pipefail
cp -R "$1/sample" "текстуры 壁"
shift

"$@" convert "текстуры 壁" -o "готово" --preset desktop --quiet
"$@" convert "текстуры 壁" -o "готово" --preset desktop --quiet --report again.json
grep -q '"unchanged"' again.json
if grep -q '"status": *"converted"' again.json; then echo "The second run converted again." >&2 && exit 1; fi

"$@" pattern all -o chart.png
"$@" convert chart.png -o wanted.ktx2 --role color --format srgb8 --mips none --quiet
cat chart.png | "$@" convert - --name chart.png -o - --role color --format srgb8 --mips none --quiet | cmp - wanted.ktx2
for type in dds exr ktx2 png tga tiff; do
  "$@" convert chart.png -o "é.$type" --role color --quiet
  "$@" convert "é.$type" -o "from-$type.ktx2" --role color --format srgb8 --mips none --quiet
  cmp wanted.ktx2 "from-$type.ktx2"
done
