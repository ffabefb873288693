# Windows on x86-64: static programs, built from Debian's source packages. The compiler is conda-forge's zig, which is
# Clang with libc++. The std::filesystem of Debian's MinGW knows neither links nor \\server\share paths.
port=windows
source "$root/scripts/ports/common.sh"

archive=$build/lintex-$version-windows-x64.zip
tools=$work/tools
export ZIG_GLOBAL_CACHE_DIR=$work/zig-cache ZIG_LOCAL_CACHE_DIR=$work/zig-cache
export WINEPREFIX=$work/wine WINEDEBUG=-all WINEDLLOVERRIDES='mscoree,mshtml=' LC_ALL=C.UTF-8
run_on_port=(wine) run_in_build=(wine)
# Once in some thousand starts, Wine fails because a random address takes the place of Windows' shared data.
if setarch -R true 2>/dev/null; then run_on_port=(setarch -R wine); fi
program_suffix=.exe
shared_library=bin/liblintex.dll
python_platform=win_amd64
node_platform=win32-x64
cmake_options=(
  -DCMAKE_SYSTEM_NAME=Windows -DCMAKE_SYSTEM_PROCESSOR=AMD64
  -DCMAKE_C_COMPILER="$tools/cc" -DCMAKE_CXX_COMPILER="$tools/c++" -DCMAKE_RC_COMPILER="$tools/rc"
  -DCMAKE_AR="$tools/ar" -DCMAKE_RANLIB="$tools/ranlib" -DCMAKE_STRIP=/bin/true
  -DCMAKE_FIND_ROOT_PATH="$libraries" -DCMAKE_PREFIX_PATH="$libraries"
  -DCMAKE_FIND_ROOT_PATH_MODE_{INCLUDE,LIBRARY,PACKAGE}=ONLY
)

write_tools() {
  local tool flags
  mkdir -p "$tools"
  for tool in cc c++ rc ar ranlib; do
    flags=""
    # With evex512, a function may ask for AVX-512. Nothing else uses it.
    [[ $tool != c* ]] || flags="-target x86_64-windows-gnu -mcpu=x86_64+evex512 -g0 -fno-sanitize=undefined -DUTF8PROC_STATIC"
    printf '#!/bin/sh\nexec "%s" %s %s "$@"\n' "$conda/zig/bin/zig" "$tool" "$flags" >"$tools/$tool"
    chmod +x "$tools/$tool"
  done
}

prepare_port() {
  local sources=$work/sources
  install_packages build sources windows
  install_from_conda zig zig=0.15
  [[ -x $tools/ranlib ]] || write_tools
  mkdir -p "$libraries/include"
  cp -Rpu /usr/include/{CLI,hwy,nlohmann,stb,toml++} "$libraries/include/"
  unpack_sources amd64 fmtlib imath lcms2 libdeflate libjpeg-turbo libwebp libzstd onetbb openexr pugixml tiff \
    utf8proc xxhash zlib
  build_library small-libraries "$root/cmake/ports/small_libraries" -DSOURCES="$sources"
  build_library jpeg "$sources/libjpeg-turbo" -DENABLE_SHARED=OFF -DWITH_TURBOJPEG=OFF
  build_library tbb "$sources/onetbb" -DTBB_TEST=OFF -DTBB_STRICT=OFF -DTBBMALLOC_BUILD=OFF -DTBB_ENABLE_IPO=OFF
  build_library webp "$sources/libwebp" -DWEBP_BUILD_{ANIM_UTILS,CWEBP,DWEBP,GIF2WEBP,IMG2WEBP,VWEBP,WEBPINFO}=OFF \
    -DWEBP_BUILD_{LIBWEBPMUX,WEBPMUX,EXTRAS}=OFF
  build_tiff
  build_library imath "$sources/imath"
  build_library openexr "$sources/openexr" -DOPENEXR_BUILD_TOOLS=OFF -DOPENEXR_INSTALL_EXAMPLES=OFF
}

prepare_tests() {
  install_packages test
  unpack_sources amd64 libpng1.6
  build_library png "$work/sources/libpng1.6" -DPNG_SHARED=OFF -DPNG_TESTS=OFF -DPNG_EXECUTABLES=OFF
  build_library googletest /usr/src/googletest
}

# Wine would start its services anew for each program, and they would hold that program's streams open.
start_emulator() {
  install_packages wine
  mkdir -p "$WINEPREFIX"
  wineserver --persistent
  logged wine wineboot
}
stop_emulator() { wineserver --kill || true; } # Only the server of $WINEPREFIX.
make_startable() { :; }

finish_package() {
  local runtime=$conda/zig/lib/zig licences=$1/share/doc/lintex/licences
  add_licences "$1" "" $(port_libraries | grep -v isal) libimath-dev
  cp "$runtime/libcxx/LICENSE.TXT" "$licences/llvm-runtime.txt"
  cp "$runtime/libc/mingw/COPYING" "$licences/mingw-w64.txt"
  logged env -C "${1%/*}" cmake -E tar cf "$archive" --format=zip "${1##*/}"
}
