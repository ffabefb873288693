# Sourced by the script of each port, after ../common.sh and with $port set to the port's name. A port is built in
# $work: its libraries are installed in $libraries, and lintex is built in $work/lintex.
#
# Such a script defines
#   prepare_port          gets the compiler and the libraries
#   cmake_options         an array, for every CMake project that is built for the port
#   run_on_port           an array: the words that start one of the package's programs on this machine
#   run_in_build          the same for a program in the build folder
#   program_suffix        what the names of its programs end with
#   shared_library        the library's path in the package
#   python_platform, node_platform  what wheels and Node.js call the system
#   start_emulator, stop_emulator
#   make_startable FILE...  lets those programs be started by others
#   prepare_tests         gets the libraries of the tests
#   finish_package DIR    completes the installed tree, and packs it as $archive

work=$build/ports/$port
libraries=$work/libraries
tree=$work/package/lintex-$version # What the archive holds, once it is made.

# use_apt_for ARCHITECTURE: points apt at lists of its own, from this machine's package sources, that have the
# source packages too. It needs no root, and changes nothing outside $work. Call it in a subshell.
use_apt_for() {
  local folder=$work/apt file
  if [[ ! -f $folder/apt.conf ]]; then
    mkdir -p "$folder"/{lists/partial,cache/archives/partial,sources}
    for file in /etc/apt/sources.list /etc/apt/sources.list.d/*.{list,sources}; do
      # Only Debian's own archives, which have a component "main" and suites named after the release.
      [[ -f $file ]] && grep -qE "(^Suites:.*| )$(. /etc/os-release && echo "$VERSION_CODENAME")\b" "$file" || continue
      sed -E 's/^Types:.*/Types: deb deb-src/; /^deb-src /d; s/^deb (.*)/deb \1\ndeb-src \1/' "$file" \
        >"$folder/sources/${file##*/}"
    done
    cat >"$folder/apt.conf.new" <<END
Dir::State::Lists "$folder/lists"; Dir::State::status "/dev/null"; Dir::Cache "$folder/cache";
Dir::Etc::SourceList "/dev/null"; Dir::Etc::SourceParts "$folder/sources";
APT::Architecture "$1"; APT::Architectures { "$1"; }; APT::Sandbox::User "$(id -un)"; Debug::NoLocking "true";
END
    APT_CONFIG=$folder/apt.conf.new logged apt-get update -qq
    mv "$folder/apt.conf.new" "$folder/apt.conf"
  fi
  export APT_CONFIG=$folder/apt.conf
}

# unpack_sources ARCHITECTURE PACKAGE...: unpacks each source package, patched, as $work/sources/PACKAGE.
unpack_sources() (
  use_apt_for "$1"
  shift
  local package candidate candidates
  for package; do
    [[ ! -d $work/sources/$package ]] || continue
    rm -rf "$work/download" && mkdir -p "$work/download" "$work/sources" && cd "$work/download"
    mapfile -t candidates < <(apt-cache showsrc --only-source "$package" | sed -n 's/^Version: //p' | sort -ruV)
    # A mirror may lack the source of the latest update.
    for candidate in "${candidates[@]}"; do
      ! apt-get source -qq --download-only --only-source "$package=$candidate" &>>"$log" || break
      echo "The source of $package $candidate cannot be had; trying an earlier one." >&2
    done
    logged dpkg-source --no-check -x ./*.dsc unpacked
    mv unpacked "$work/sources/$package"
  done
)

# build_library NAME SOURCE_FOLDER [CMAKE_OPTION...]: builds a static library once, and installs it in $libraries.
build_library() {
  local name=$1 source=$2 folder=$work/build-$1
  shift 2
  [[ ! -f $folder/installed ]] || return 0
  echo "Building $name for $port." >&2
  logged cmake -S "$source" -B "$folder" -G Ninja "${cmake_options[@]}" \
    -DCMAKE_BUILD_TYPE="${LINTEX_LIBRARY_BUILD_TYPE:-Release}" \
    -DCMAKE_INSTALL_PREFIX="$libraries" -DCMAKE_INSTALL_LIBDIR:STRING=lib -DBUILD_SHARED_LIBS=OFF -DBUILD_TESTING=OFF "$@"
  logged cmake --build "$folder" -j "$jobs" --target install
  touch "$folder/installed"
}

# Debian's own build of libtiff links JBIG-KIT, which is under the GPL.
build_tiff() {
  build_library tiff "$work/sources/tiff" -Djbig=OFF -Dlerc=OFF -Dlzma=OFF -Dcxx=OFF -Dtiff-{tools,tests,contrib,docs}=OFF
}

# configure_port [CMAKE_OPTION...]
configure_port() {
  prepare_port
  configure "$work/lintex" "${cmake_options[@]}" -DLINTEX_OPENIMAGEIO=OFF -DLINTEX_UNITY=ON -DCMAKE_INSTALL_LIBDIR:STRING=lib \
    -DLINTEX_OPTIMIZE_ONLY_CORE="${LINTEX_OPTIMIZE_ONLY_CORE:-OFF}" "$@"
}

# The Debian packages of the libraries that every port is built with.
port_libraries() { packages_of build | grep -E -- '-dev$' | grep -vxE 'dpkg-dev|libheif-dev|libopencolorio-dev|libopenimageio-dev'; }

# add_licences DIR SYSTEM_ROOT PACKAGE...: copies the packages' notices, and the common licences that they refer to.
add_licences() {
  local folder=$1/share/doc/lintex/licences system=$2 package licence
  shift 2
  mkdir -p "$folder"
  for package; do cp "$system/usr/share/doc/$package/copyright" "$folder/${package%-dev}.txt"; done
  for licence in /usr/share/common-licenses/*; do
    ! grep -qE "common-licenses/${licence##*/}([^-0-9A-Za-z]|$)" "$folder"/*.txt || cp "$licence" "$folder/"
  done
}

# Builds the port and leaves its package as $archive.
package_port() {
  configure_port "$@"
  echo "Building lintex for $port." >&2
  logged cmake --build "$work/lintex" -j "$jobs" --target lintex_installed
  rm -rf "$work/package" "$archive"
  logged cmake --install "$work/lintex" --prefix "$tree" --strip
  finish_package "$tree"
}

# copy_programs FOLDER: copies from $tree what running the program takes, with the licences of that.
copy_programs() {
  mkdir -p "$1/bin"
  cp "$tree/bin/lintex$program_suffix" "$1/bin/"
  cp -R "$tree/libexec" "$1/"
  [[ ! -d $tree/lib/lintex ]] || { mkdir "$1/lib" && cp -R "$tree/lib/lintex" "$1/lib/"; }
  [[ ! -d $tree/share/doc/lintex/licences ]] || cp -R "$tree/share/doc/lintex/licences" "$1/"
}
