# Sourced by the other scripts: installs what is missing and builds. Everything it prints goes to stderr.

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
build=${LINTEX_BUILD_DIR:-$root/build}
jobs=${LINTEX_JOBS:-$(getconf _NPROCESSORS_ONLN)}
log=$build/setup.log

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

# install_packages GROUP...: installs the missing packages of those groups in packages.txt.
install_packages() {
  if ! command -v dpkg-query >/dev/null; then
    echo "This is not Debian: install your system's equivalents of $root/scripts/packages.txt." >&2
    return
  fi
  local group package installed missing=() as_root=()
  installed=$(dpkg-query -W -f='${db:Status-Status} ${Package}\n')
  # Node.js often comes from elsewhere, and Debian's packages would conflict with it.
  ! command -v node >/dev/null || installed+=$'\ninstalled nodejs'
  ! command -v npm >/dev/null || installed+=$'\ninstalled npm'
  while read -r group package; do
    if [[ -n $group && " $* " == *" $group "* ]] && ! grep -qxF "installed $package" <<<"$installed"; then
      missing+=("$package")
    fi
  done <"$root/scripts/packages.txt"
  ((${#missing[@]})) || return 0
  echo "Installing with apt: ${missing[*]}" >&2
  ((EUID == 0)) || as_root=(sudo) # It asks for a password on the terminal, not on the logged streams.
  logged "${as_root[@]}" apt-get update -qq
  logged "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive \
    apt-get install -y -qq --no-install-recommends "${missing[@]}"
}

# Installs what tests/package.json pins. Without it, the tests that need it are skipped.
install_node_packages() {
  [[ ! $root/tests/node_modules/.package-lock.json -nt $root/tests/package.json ]] || return 0
  echo "Installing the npm packages of tests/package.json" >&2
  logged env -C "$root/tests" npm install --no-package-lock --ignore-scripts --no-audit --no-fund ||
    echo "npm failed, so the tests that need its packages cannot run." >&2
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
