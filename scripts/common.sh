# Sourced by the other scripts: installs what is missing and builds. Everything it prints goes to stderr.

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
build=${LINTEX_BUILD_DIR:-$root/build}
jobs=${LINTEX_JOBS:-$(getconf _NPROCESSORS_ONLN)}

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
  echo "Installing missing packages: ${missing[*]}" >&2
  ((EUID == 0)) || as_root=(sudo)
  "${as_root[@]}" apt-get update -qq </dev/null >&2
  "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive \
    apt-get install -y -qq --no-install-recommends "${missing[@]}" </dev/null >&2
}

# Installs what tests/package.json pins. Without it, the tests that need it are skipped.
install_node_packages() {
  [[ ! $root/tests/node_modules/.package-lock.json -nt $root/tests/package.json ]] || return 0
  echo "Installing the npm packages of tests/package.json" >&2
  (cd "$root/tests" && npm install --no-package-lock --ignore-scripts --no-audit --no-fund </dev/null >&2) ||
    echo "npm failed, so the tests that need its packages cannot run." >&2
}

# configure FOLDER [CMAKE_OPTION...]
configure() {
  local folder=$1 generator=()
  shift
  [[ -f $folder/CMakeCache.txt ]] || generator=(-G Ninja)
  cmake -S "$root" -B "$folder" "${generator[@]}" --log-level=WARNING "$@" >&2
}

# compile FOLDER TARGET...
compile() {
  local folder=$1
  shift
  cmake --build "$folder" -j "$jobs" --target "$@" >&2
}
