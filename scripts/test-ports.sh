#!/usr/bin/env bash
# Usage: scripts/test-ports.sh [wine|qemu|archive|wheel|npm|action|debian13|conda|macos]...
# The checks of other systems that are too slow for .ci/run; all of them by default. docs/development.md describes
# each. archive, wheel, npm and debian13 make chroots, and so need root.
set -euo pipefail
source "$(dirname "$0")/common.sh"
unset LINTEX_REQUIRE_ALL # A port cannot start this machine's programs, so the tests that need them skip.

# build_tests TARGET...
build_tests() {
  prepare_port
  prepare_tests
  configure_port -DLINTEX_TESTS=ON -DCMAKE_CROSSCOMPILING_EMULATOR="$(IFS=';' && echo "${run_in_build[*]}")"
  compile "$work/lintex" "$@"
}

# A screen in memory. Unlike Xvfb's, it has gamma ramps.
start_spare_display() {
  install_packages display
  cat >"$work/xorg.conf" <<'END'
Section "ServerFlags"
  Option "AutoAddDevices" "false"
  Option "AutoAddGPU" "false"
EndSection
Section "Device"
  Identifier "dummy"
  Driver "dummy"
  VideoRam 16384
EndSection
END
  local number
  exec 4< <(exec /usr/lib/xorg/Xorg -displayfd 1 -config "$work/xorg.conf" -logfile "$work/xorg.log" -noreset \
    -nolisten tcp 2>/dev/null)
  display_process=$!
  read -r -u 4 number
  export DISPLAY=:$number LINTEX_SPARE_DISPLAY=1
}

check_wine() {
  load_port windows
  build_tests all
  start_spare_display
  trap 'stop_emulator; kill "$display_process"' EXIT
  start_emulator
  run_tests "$work/lintex" -LE '^windows$'
  LINTEX_REQUIRE_ALL=1 run_tests "$work/lintex" -L '^windows$' -j 1 # They share the screen.
}

# The tests that work on texels. The others would take hours under qemu.
check_qemu() {
  load_port linux-aarch64
  rm -f "$work"/lintex/{bin/lintex,libexec/lintex/*}
  build_tests texels_tests pipeline_tests
  trap 'rm -f "$work"/lintex/{bin/lintex,libexec/lintex/*}' EXIT # The next build links them again.
  run_on_port=("${run_in_build[@]}")
  make_startable "$work"/lintex/{bin/lintex,libexec/lintex/*}
  run_tests "$work/lintex" -L '^(texels|pipeline)$'
}

# make_chroot SUITE: leaves a bare Debian in $system, from this machine's package source.
make_chroot() {
  install_packages chroot
  local mirror base=$build/ports/$1.tar
  system=$(mktemp -d)
  trap 'rm -rf --one-file-system "$system"' EXIT
  chmod 755 "$system"
  if [[ -f $base ]]; then
    tar -C "$system" -xf "$base"
    return
  fi
  echo "Making a bare Debian $1." >&2
  mirror=$(apt-get indextargets --format '$(REPO_URI)' 'Label: Debian' | sed -n 1p)
  logged debootstrap --variant=minbase "$1" "$system" "$mirror"
  apt-config dump Acquire::http Acquire::https >"$system/etc/apt/apt.conf.d/90machine"
  cp /etc/hosts "$system/etc/"
  mkdir -p "${base%/*}"
  tar -C "$system" -cf "$base" .
}

# in_chroot SCRIPT. Its /proc ends with it.
in_chroot() {
  unshare --mount --pid --fork --mount-proc="$system/proc" chroot "$system" \
    env -i PATH=/usr/sbin:/usr/bin:/sbin:/bin HOME=/root LINTEX_JOBS="$jobs" bash -ec "$1"
}

# as_nobody SCRIPT: runs it in the chroot's /tmp, without root and without a network.
as_nobody() {
  in_chroot "cd /tmp && HOME=/tmp unshare --net setpriv --reuid=nobody --regid=nogroup --clear-groups bash -ec ${1@Q}"
}

# make_project PACKAGE...: leaves in the chroot's /tmp what the recipes of docs/integrations.md start from.
make_project() {
  mkdir "$system/tmp/build"
  install -d -m 1777 "$system/dev/shm" # Python's locks between processes lie there.
  cp "$@" "$system/tmp/build/"
  cp -R "$root/testdata/sample" "$system/tmp/assets"
  cp -R "$root/testdata" "$root"/tests/{build/try_unpacked.sh,packages/python_test.py} "$system/opt/"
}

recipe() { "$root/tests/packages/recipe.sh" "$@"; }

check_archive() {
  local suite
  "$root/scripts/package.sh" linux
  "$root/scripts/try-package.sh" linux
  load_port linux
  for suite in bookworm trixie; do (
    make_chroot "$suite"
    tar -C "$system/opt" -xf "$archive"
    cp -R "$root/testdata" "$root/tests/build/try_unpacked.sh" "$system/opt/"
    as_nobody "/opt/try_unpacked.sh /opt/testdata /opt/lintex-$version/bin/lintex"
    echo "The archive works in a bare Debian $suite, without root."
  ); done
}

check_wheel() {
  "$root/scripts/package.sh" wheel linux
  make_chroot bookworm
  logged in_chroot 'apt-get install -y -qq --no-install-recommends python3-venv'
  make_project "$build/lintex-$version"-*.whl
  as_nobody "python3 -m venv venv; . venv/bin/activate; $(recipe 'From Python' sh)
    /opt/try_unpacked.sh /opt/testdata lintex; python3 /opt/python_test.py"
  echo "The wheel works in a bare Debian with Python."
}

check_npm() {
  "$root/scripts/package.sh" npm linux
  install_from_conda node nodejs=20 # Debian's npm brings hundreds of packages, and libraries that could hide a lack.
  make_chroot bookworm
  cp -a "$conda/node" "$system/opt/"
  make_project "$build/lintex-$version.tgz"
  as_nobody "PATH=/opt/node/bin:\$PATH; export npm_config_offline=true; echo {} >package.json; $(recipe 'From npm' sh)
    /opt/try_unpacked.sh /opt/testdata npx lintex"
  echo "The package for npm works in a bare Debian with Node.js."
}

check_action() {
  install_packages peer
  install_from_conda actionlint actionlint shellcheck
  folder=$(mktemp -d)
  trap 'rm -rf "$folder"' EXIT
  cd "$folder"
  git init -q
  mkdir -p .github/workflows tools/lintex
  cp "$root/action.yml" tools/lintex/
  recipe 'On GitHub' yaml >.github/workflows/recipe.yml
  /usr/bin/python3 -B "$root/tests/packages/action_test.py" --workflow >.github/workflows/steps.yml
  PATH=$conda/actionlint/bin:$PATH actionlint
  cp -R "$root/testdata/sample" assets
  LINTEX_BUILD_DIR=$build LINTEX_TRY_BUILD=1 /usr/bin/python3 -B "$root/tests/packages/action_test.py" -k is_built
}

# The README's two commands, on the last commit.
check_debian13() {
  make_chroot trixie
  git clone -q "file://$root" "$system/root/lintex"
  in_chroot 'cd /root/lintex && scripts/run.sh convert testdata/sample -o out && scripts/test.sh'
}

check_conda() {
  install_packages build
  install_from_conda current gxx_linux-64 cli11 fmt isa-l lcms2 libdeflate libheif libhwy libjpeg-turbo libopenimageio \
    libtiff libutf8proc libwebp-base nlohmann_json opencolorio openexr pugixml tbb-devel tomlplusplus xxhash zlib zstd
  local prefix=$conda/current folder=$build/ports/conda
  cp -Rpu /usr/include/stb "$prefix/include/" # conda-forge has no stb.
  configure "$folder" -DCMAKE_C_COMPILER="$prefix/bin/x86_64-conda-linux-gnu-gcc" \
    -DCMAKE_CXX_COMPILER="$prefix/bin/x86_64-conda-linux-gnu-g++" -DCMAKE_PREFIX_PATH="$prefix" -DLINTEX_TESTS=OFF \
    -DCMAKE_BUILD_TYPE=None -DCMAKE_IGNORE_PREFIX_PATH='/usr;/' -DCMAKE_BUILD_RPATH="$prefix/lib"
  compile "$folder" lintex_cli
  python3 -B "$root/scripts/pinned.py" --section lintex "$folder/bin/lintex"
}

check_macos() {
  load_port windows # For its compiler and its headers.
  prepare_port
  local file
  for file in "$root"/src/os/{,posix/}*.cc; do
    logged "$conda/zig/bin/zig" c++ -target aarch64-macos.13.0 -std=c++20 -Wall -Wextra -Werror -O0 \
      -I"$root"/{src,include} -isystem "$libraries/include" -c "$file" -o "$work/macos.o"
  done
}

(($#)) || set -- wine qemu archive wheel npm action debian13 conda macos
for name; do
  declare -F "check_$name" >/dev/null || { echo "There is no check '$name'." >&2 && exit 2; }
done
for name; do
  echo "== $name"
  ("check_$name")
done
echo "== Passed"
