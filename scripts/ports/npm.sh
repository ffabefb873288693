# shellcheck shell=bash disable=SC2154 # The variables are those of ../common.sh and of the port.
# The package for npm: the script of packages/npm, and the program of each port below it as native/PLATFORM/.

# make_npm_package SYSTEM...: prints its path.
make_npm_package() {
  local name folder=$build/ports/npm/package packed=$build/lintex-$version.tgz
  rm -rf "$folder"
  mkdir -p "$folder"
  cp "$root/packages/npm/lintex.mjs" "$root/README.md" "$folder/"
  sed "s/\"version\": \"0.0.0\"/\"version\": \"$version\"/" "$root/packages/npm/package.json" >"$folder/package.json"
  for name; do (
    load_port "$name"
    package_port
    copy_programs "$folder/native/$node_platform"
  ); done
  tar -C "${folder%/*}" --owner=0 --group=0 -czf "$packed" package
  echo "$packed"
}
