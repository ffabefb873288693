find_package(PkgConfig REQUIRED)
find_package(astcenc REQUIRED)
find_package(fmt REQUIRED)
find_package(TBB REQUIRED)
find_package(nlohmann_json REQUIRED)
find_package(CLI11 REQUIRED)
pkg_check_modules(DEPS REQUIRED IMPORTED_TARGET
  libdeflate
  zlib
  libjpeg
  lcms2
  libzstd
  libutf8proc
  libxxhash
  pugixml
)
# For these the headers are enough, and each shared library slows every start.
pkg_check_modules(HEADERS REQUIRED libhwy tomlplusplus)

# Every folder listed here is part of the library, whole.
set(folders base os color image findings options kernels blocks codecs materials roles pipeline batch check init
            preview ramp)
list(TRANSFORM folders APPEND /*.cc OUTPUT_VARIABLE patterns)
file(GLOB_RECURSE library_sources CONFIGURE_DEPENDS ${patterns})
list(FILTER library_sources EXCLUDE REGEX /codecs/helper/programs/)
add_library(lintex_core STATIC ${library_sources})
lintex_compile_by_folder(lintex_core)
set_target_properties(lintex_core PROPERTIES POSITION_INDEPENDENT_CODE ON CXX_VISIBILITY_PRESET hidden)
target_include_directories(lintex_core PUBLIC ${PROJECT_SOURCE_DIR}/include ${CMAKE_CURRENT_SOURCE_DIR})
target_include_directories(lintex_core SYSTEM PUBLIC ${HEADERS_INCLUDE_DIRS})
target_link_libraries(lintex_core PUBLIC fmt::fmt TBB::tbb nlohmann_json::nlohmann_json PkgConfig::DEPS)
target_link_libraries(lintex_core PUBLIC astcenc::astcenc)
set_source_files_properties(base/version.cc PROPERTIES COMPILE_DEFINITIONS LINTEX_VERSION="${PROJECT_VERSION}")

# Only some builds of xxHash can pick their instruction set at run time.
include(CheckLibraryExists)
check_library_exists(xxhash XXH3_64bits_dispatch "${DEPS_libxxhash_LIBDIR}" LINTEX_XXH_CAN_DISPATCH)
find_file(LINTEX_XXH_DISPATCH_HEADER xxh_x86dispatch.h HINTS ${DEPS_libxxhash_INCLUDEDIR})
if(LINTEX_XXH_CAN_DISPATCH AND LINTEX_XXH_DISPATCH_HEADER)
  set_source_files_properties(batch/digest.cc PROPERTIES COMPILE_DEFINITIONS LINTEX_HAS_XXH_DISPATCH)
endif()

file(GLOB cli_sources CONFIGURE_DEPENDS cli/*.cc)
add_executable(lintex_cli ${cli_sources})
lintex_compile_by_folder(lintex_cli)
set_target_properties(lintex_cli PROPERTIES OUTPUT_NAME lintex EXPORT_NAME cli)
target_link_libraries(lintex_cli PRIVATE lintex_core CLI11::CLI11)
add_executable(lintex::cli ALIAS lintex_cli)
if(LINTEX_STATIC_CODECS AND CMAKE_SYSTEM_NAME STREQUAL Linux)
  # These come before the shared libraries of the same names, which are then not needed.
  foreach(name deflate jpeg pugixml utf8proc z zstd)
    find_library(LINTEX_ARCHIVE_${name} lib${name}.a)
    if(LINTEX_ARCHIVE_${name})
      target_link_libraries(lintex_cli PRIVATE ${LINTEX_ARCHIVE_${name}})
    endif()
  endforeach()
  target_link_options(lintex_cli PRIVATE LINKER:--as-needed)
endif()

# The public library: the same objects, behind include/lintex alone. The program does not load it, and so starts
# faster. Its structs grow, so each minor version is another ABI.
add_library(lintex_shared SHARED $<TARGET_OBJECTS:lintex_core>)
add_library(lintex::lintex ALIAS lintex_shared)
set_target_properties(lintex_shared PROPERTIES OUTPUT_NAME lintex EXPORT_NAME lintex LINKER_LANGUAGE CXX
                      LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/lib
                      VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR}.${PROJECT_VERSION_MINOR})
target_link_libraries(lintex_shared PRIVATE lintex_core)
target_compile_features(lintex_shared PUBLIC cxx_std_20)
target_include_directories(lintex_shared PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>
                                                $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)

add_subdirectory(codecs/helper/programs)
add_dependencies(lintex_cli lintex-read lintex-read-oiio)
add_dependencies(lintex_shared lintex-read lintex-read-oiio)
