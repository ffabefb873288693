#!/usr/bin/env bash
# Builds lintex from a `git clone` of this repository's last commit, installs it into a prefix and from its .deb,
# deletes the clone and its build folder, and tries both. It takes a whole build, so the test suite leaves it out.
#
# The .deb is unpacked into a temporary folder. With --system, as root, dpkg installs it and removes it afterwards.
set -euo pipefail
source "$(dirname "$0")/common.sh"

[[ $* == "" || $* == --system ]] || { echo "usage: $0 [--system]" >&2 && exit 2; }
if [[ $* == --system ]] && dpkg-query -s lintex &>/dev/null; then
  echo "lintex is installed already, and --system would remove it." >&2
  exit 1
fi
install_packages build
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"

git clone -q "file://$root" clone
LINTEX_BUILD_DIR=$work/clone/build clone/scripts/package.sh
cmake --install clone/build --prefix "$work/prefix" >/dev/null
mv clone/build/lintex_*.deb lintex.deb
rm -rf clone

if [[ $* == --system ]]; then
  trap 'dpkg --purge lintex; rm -rf "$work"' EXIT
  dpkg --install lintex.deb
  packaged=/usr
else
  dpkg-deb --extract lintex.deb unpacked
  packaged=$work/unpacked/usr
fi

"$root/tests/build/try_installed.sh" "$work/prefix" "$work/from-clone"
"$root/tests/build/try_installed.sh" "$packaged" "$work/from-package"
diff -r -x .lintex from-clone/cooked from-package/cooked
echo "Both installations work, and convert alike."
