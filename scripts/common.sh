# Sourced by the other scripts: installs what is missing and builds. Everything it prints goes to stderr.

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
build=${LINTEX_BUILD_DIR:-$root/build}
jobs=${LINTEX_JOBS:-$(getconf _NPROCESSORS_ONLN)}
log=$build/setup.log
version=$(sed -n 's/^project(lintex VERSION \([0-9.]*\).*/\1/p' "$root/CMakeLists.txt")

# logged COMMAND...: runs it with its output in the log, whose end is shown if it fails. On a terminal, Ninja's
# count of steps stands on one line meanwhile.
logged() {
  local status=0 line
  mkdir -p "$build"
  [[ -n ${log_is_started:-} ]] || : >"$log"
  log_is_started=1
  if [[ -t 2 ]]; then
    (
      set -o pipefail
      "$@" </dev/null 2>&1 | tee -a "$log" | while IFS= read -r line; do
        [[ ! $line =~ ^\[[1-9][0-9]*/[0-9]+\] ]] || printf '  %s\r' "${BASH_REMATCH[0]}" >&2
      done
    ) || status=$?
    printf '%16s\r' "" >&2
  else
    "$@" </dev/null >>"$log" 2>&1 || status=$?
  fi
  if ((status != 0)); then
    tail -n "${LINTEX_LOG_LINES:-40}" "$log" >&2
    echo "That failed. The whole log is $log." >&2
  fi
  return "$status"
}

# packages_of GROUP...: the Debian packages of those groups in packages.txt.
packages_of() { awk -v groups=" $* " 'NF == 2 && index(groups, " " $1 " ") && !seen[$2]++ { print $2 }' "$root/scripts/packages.txt"; }

# install_packages GROUP...: installs the missing packages of those groups in packages.txt.
install_packages() {
  if ! command -v dpkg-query >/dev/null; then
    echo "This system has no apt. It needs its equivalents of these Debian packages:" $(packages_of "$@") >&2
    return
  fi
  local package installed missing=() as_root=()
  installed=$(dpkg-query -W -f='${db:Status-Status} ${Package}\n')
  # Node.js often comes from elsewhere, and Debian's packages would conflict with it.
  ! command -v node >/dev/null || installed+=$'\ninstalled nodejs'
  ! command -v npm >/dev/null || installed+=$'\ninstalled npm'
  for package in $(packages_of "$@"); do
    grep -qxF "installed $package" <<<"$installed" || missing+=("$package")
  done
  ((${#missing[@]})) || return 0
  echo "Installing with apt: ${missing[*]}" >&2
  ((EUID == 0)) || as_root=(sudo) # It asks for a password on the terminal, not on the logged streams.
  logged "${as_root[@]}" apt-get update -qq
  # A relative of Debian may lack some, such as ISA-L, which the build can do without.
  local offered=() known
  known=$(apt-cache pkgnames)
  for package in "${missing[@]}"; do
    if grep -qxF -- "$package" <<<"$known"; then
      offered+=("$package")
    else
      echo "This system has no package $package. Going on without it." >&2
    fi
  done
  ((${#offered[@]})) || return 0
  logged "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive \
    apt-get install -y -qq --no-install-recommends "${offered[@]}"
}

# install_node_packages [FOLDER]: installs what the package.json of that folder pins, or that of tests/. Without it, the
# tests that need it are skipped.
install_node_packages() {
  local folder=${1:-tests}
  [[ ! $root/$folder/node_modules/.package-lock.json -nt $root/$folder/package.json ]] || return 0
  echo "Installing the npm packages of $folder/package.json" >&2
  logged env -C "$root/$folder" npm install --no-package-lock --ignore-scripts --no-audit --no-fund ||
    echo "npm failed, so the tests that need its packages cannot run." >&2
}

# install_from_conda NAME PACKAGE...: installs packages of conda-forge into $conda/NAME.
conda=$build/conda
install_from_conda() {
  local folder=$conda/$1
  shift
  [[ ! -f $folder/installed ]] || return 0
  if ! command -v micromamba >/dev/null; then
    echo "This needs $* from conda-forge. Install micromamba, which fetches that." >&2
    return 1
  fi
  echo "Installing from conda-forge: $*" >&2
  logged micromamba create -y -q -p "$folder" --override-channels -c conda-forge "$@"
  touch "$folder/installed"
}

# load_port linux|linux-aarch64|windows: defines what scripts/ports/common.sh describes.
load_port() {
  case $* in
  linux) architecture=x86_64 ;;
  linux-aarch64) architecture=aarch64 ;;
  windows) ;;
  *) echo "There is no port '$*'. There are linux, linux-aarch64 and windows." >&2 && exit 2 ;;
  esac
  source "$root/scripts/ports/${1%-*}.sh"
}

# configure FOLDER [CMAKE_OPTION...]
configure() {
  local folder=$1 generator=()
  shift
  [[ -f $folder/CMakeCache.txt ]] || generator=(-G Ninja)
  logged cmake -S "$root" -B "$folder" "${generator[@]}" "$@"
}

# compile FOLDER TARGET...
compile() {
  local folder=$1
  shift
  [[ -x $folder/bin/lintex ]] || echo "Building lintex, which takes a few minutes. The log is $log." >&2
  logged cmake --build "$folder" -j "$jobs" --target "$@"
}

# run_tests FOLDER [CTEST_ARGUMENT...]: ends with what was skipped.
run_tests() {
  local folder=$1 status=0 needs
  shift
  ctest --test-dir "$folder" -j "$jobs" --output-on-failure --no-tests=error "$@" || status=$?
  # A test that lacks something skips with "needs WHAT".
  needs=$(tr -d '\r' <"$folder/Testing/Temporary/LastTest.log" | sed -n '/: Skipped$/{n;s/^needs //p}' | sort | uniq -c) || true
  if [[ -n $needs ]]; then
    printf '\nTests that were skipped, by what they need:\n%s\n' "$needs"
    echo "scripts/test.sh --all installs what is packaged. docs/development.md says where the rest comes from."
  fi
  return "$status"
}
