find_package(PkgConfig REQUIRED)
find_package(astcenc REQUIRED)
find_package(fmt REQUIRED)
find_package(TBB REQUIRED)
find_package(nlohmann_json REQUIRED)
find_package(CLI11 REQUIRED)
pkg_check_modules(HWY REQUIRED libhwy)
pkg_check_modules(DEPS REQUIRED IMPORTED_TARGET
  libdeflate
  zlib
  libjpeg
  lcms2
  libzstd
  libxxhash
  pugixml
  tomlplusplus
)

# Every folder listed here is part of the library, whole.
set(folders base os color image options kernels blocks codecs roles pipeline batch report check preview ramp)
list(TRANSFORM folders APPEND /*.cc OUTPUT_VARIABLE patterns)
file(GLOB_RECURSE library_sources CONFIGURE_DEPENDS ${patterns})
add_library(lintex_core STATIC ${library_sources})
lintex_compile_by_folder(lintex_core)
set_target_properties(lintex_core PROPERTIES POSITION_INDEPENDENT_CODE ON CXX_VISIBILITY_PRESET hidden)
target_include_directories(lintex_core PUBLIC ${PROJECT_SOURCE_DIR}/include ${CMAKE_CURRENT_SOURCE_DIR})
target_include_directories(lintex_core SYSTEM PUBLIC ${HWY_INCLUDE_DIRS})
target_link_libraries(lintex_core PUBLIC fmt::fmt TBB::tbb nlohmann_json::nlohmann_json PkgConfig::DEPS)
target_link_libraries(lintex_core PUBLIC astcenc::astcenc)
set_source_files_properties(base/version.cc PROPERTIES COMPILE_DEFINITIONS LINTEX_VERSION="${PROJECT_VERSION}")

file(GLOB cli_sources CONFIGURE_DEPENDS cli/*.cc)
add_executable(lintex_cli ${cli_sources})
lintex_compile_by_folder(lintex_cli)
set_target_properties(lintex_cli PROPERTIES OUTPUT_NAME lintex)
target_link_libraries(lintex_cli PRIVATE lintex_core CLI11::CLI11)
install(TARGETS lintex_cli)

add_subdirectory(readers)
add_dependencies(lintex_cli lintex-read lintex-read-oiio)
