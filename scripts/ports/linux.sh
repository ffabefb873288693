# Linux, for $architecture: x86_64 or aarch64. Debian's shared libraries lie in the package, all but the C and C++
# runtimes. For another architecture than this machine's, they are unpacked into a system root of their own.
port=linux-$architecture
source "$root/scripts/ports/common.sh"

archive=$build/lintex-$version-$port.tar.gz
program_suffix=""
shared_library=lib/liblintex.so.1
python_platform=manylinux_$(getconf GNU_LIBC_VERSION | sed -E 's/glibc ([0-9]+)\.([0-9]+).*/\1_\2/')_$architecture
node_platform=linux-$([[ $architecture == aarch64 ]] && echo arm64 || echo x64)
triplet=$architecture-linux-gnu
debian_architecture=$([[ $architecture == aarch64 ]] && echo arm64 || echo amd64)
# bin, lib and libexec/lintex all find lib/lintex. Unlike RUNPATH, an RPATH holds for the libraries' libraries too.
cmake_options=(-DCMAKE_PREFIX_PATH="$libraries" '-DCMAKE_INSTALL_RPATH=$ORIGIN/../lib/lintex;$ORIGIN/../../lib/lintex'
  -DCMAKE_{EXE,SHARED}_LINKER_FLAGS=-Wl,--disable-new-dtags)
if [[ $architecture == "$(uname -m)" ]]; then
  system=""
  run_on_port=() run_in_build=()
else
  system=$work/root
  run_on_port=("qemu-$architecture" -L "/usr/$triplet") # Only the C and C++ runtimes are there.
  run_in_build=("qemu-$architecture" -L "$system")
  cmake_options+=(
    -DCMAKE_SYSTEM_NAME=Linux -DCMAKE_SYSTEM_PROCESSOR="$architecture" -DCMAKE_SYSROOT="$system"
    -DCMAKE_C_COMPILER="$triplet-gcc" -DCMAKE_CXX_COMPILER="$triplet-g++" -DCMAKE_FIND_ROOT_PATH="$libraries"
    -DCMAKE_FIND_ROOT_PATH_MODE_{INCLUDE,LIBRARY,PACKAGE}=ONLY
    -DCMAKE_CROSSCOMPILING_EMULATOR="qemu-$architecture;-L;$system"
  )
fi

unpack_system_root() (
  use_apt_for "$debian_architecture"
  echo "Unpacking Debian's $debian_architecture libraries." >&2
  logged apt-get install -y -qq --download-only --no-install-recommends $(port_libraries) libgmock-dev libpng-dev
  local file
  for file in "$work"/apt/cache/archives/*.deb; do dpkg-deb -x "$file" "$system.new"; done
  # Absolute links would lead into this machine's own folders.
  find "$system.new" -type l -lname '/*' | while read -r file; do
    ln -sfnr "$system.new$(readlink "$file")" "$file"
  done
  mv "$system.new" "$system"
)

prepare_port() {
  install_packages build
  command -v apt-get >/dev/null || return 0
  install_packages sources
  if [[ -n $system ]]; then
    install_packages "$architecture"
    [[ -d $system ]] || unpack_system_root
  fi
  unpack_sources "$debian_architecture" tiff
  build_tiff
}

prepare_tests() { install_packages test; }
start_emulator() { :; }
stop_emulator() { :; }

# The kernel need not know qemu, so each program gives way to a script.
make_startable() {
  [[ -n $system ]] || return 0
  local file
  for file; do
    file=$(realpath "$file")
    mv "$file" "$file.real"
    printf '#!/bin/sh\nexec %s "%s.real" "$@"\n' "$(printf '"%s" ' "${run_on_port[@]}")" "$file" >"$file"
    chmod +x "$file"
  done
}

# bundle_libraries FOLDER FILE...: copies what the files load into the folder, and what that loads.
bundle_libraries() {
  local folder=$1 name
  shift
  for name in $(readelf -d "$@" | sed -n 's/.*(NEEDED).*\[\(.*\)\]/\1/p' | sort -u); do
    [[ ! $name =~ ^(ld-linux|lib(c|m|dl|rt|pthread|gcc_s|stdc\+\+)\.so) && ! -f $folder/$name ]] || continue
    cp "$(ls -d "$system"/{usr/lib/"$triplet",lib/"$triplet",usr/lib64,usr/lib}/"$name" 2>/dev/null | head -n 1)" "$folder/"
    bundle_libraries "$folder" "$folder/$name"
  done
}

finish_package() {
  mkdir -p "$1/lib/lintex"
  bundle_libraries "$1/lib/lintex" "$1"/{bin/lintex,lib/liblintex.so,libexec/lintex/*}
  if command -v apt-get >/dev/null; then
    add_licences "$1" "$system" $(port_libraries) libimath-dev
  else
    echo "Add the licences of the libraries in lib/lintex before you pass this archive on." >&2
  fi
  tar -C "${1%/*}" --owner=0 --group=0 -czf "$archive" "${1##*/}"
}
