# Every folder listed here is part of a library, whole. Under LINTEX_UNITY=ON, those joined by + are compiled together.
set(core_groups base+color+image+codecs findings+engines+options+usage pipeline+blocks+kernels)
set(tool_groups os+helper gltf+evidence state+plan+store+run+report+api check+init+preview+ramp)

function(lintex_find_sources result)
  string(REPLACE + ";" folders "${ARGN}")
  list(TRANSFORM folders APPEND /*.cc OUTPUT_VARIABLE patterns)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${patterns})
  list(FILTER sources EXCLUDE REGEX /helper/programs/)
  if(WIN32)
    list(FILTER sources EXCLUDE REGEX /src/os/posix/)
  else()
    list(FILTER sources EXCLUDE REGEX /src/os/windows/)
  endif()
  set(${result} ${sources} PARENT_SCOPE)
endfunction()

lintex_find_sources(core_sources ${core_groups})
lintex_find_sources(tool_sources ${tool_groups})
# Of the operating system, the core takes only memory.
set(memory_sources ${tool_sources})
list(FILTER memory_sources INCLUDE REGEX "/src/os/(buffer|[a-z]+/memory)\\.cc")
list(REMOVE_ITEM tool_sources ${memory_sources})

# From bytes to bytes: no disk and no processes.
add_library(lintex_core STATIC ${core_sources} ${memory_sources})
lintex_compile_together(lintex_core ${core_groups})
target_include_directories(lintex_core PUBLIC ${PROJECT_SOURCE_DIR}/include ${CMAKE_CURRENT_SOURCE_DIR})
target_link_libraries(lintex_core PUBLIC deps::deflate deps::fmt deps::hwy deps::jpeg deps::json deps::lcms2 deps::stb
                      deps::TBB deps::toml deps::utf8proc deps::zlib deps::zstd Threads::Threads)

# All else but the command line.
add_library(lintex_tool STATIC ${tool_sources})
lintex_compile_together(lintex_tool ${tool_groups})
lintex_embed_page(lintex_tool)
target_link_libraries(lintex_tool PUBLIC lintex_core deps::pugixml deps::xxhash ${CMAKE_DL_LIBS})

set_target_properties(lintex_core lintex_tool PROPERTIES POSITION_INDEPENDENT_CODE ON CXX_VISIBILITY_PRESET hidden)
if(TARGET deps::isal)
  target_link_libraries(lintex_core PUBLIC deps::isal)
  set_property(SOURCE codecs/png/stream.cc PROPERTY COMPILE_DEFINITIONS LINTEX_HAS_ISAL)
endif()
if(WIN32)
  target_compile_definitions(lintex_core PUBLIC NOMINMAX _CRT_SECURE_NO_WARNINGS)
  target_compile_definitions(lintex_tool PRIVATE LINTEX_BUILDING)
endif()
set_property(SOURCE base/version.cc PROPERTY COMPILE_DEFINITIONS LINTEX_VERSION="${PROJECT_VERSION}"
             LINTEX_HAS_OPENIMAGEIO=$<TARGET_EXISTS:deps::OpenImageIO>)

# Only some builds of xxHash can pick their instruction set at run time.
include(CheckSymbolExists)
set(CMAKE_REQUIRED_LIBRARIES deps::xxhash)
check_symbol_exists(XXH3_64bits_dispatch xxh_x86dispatch.h LINTEX_HAS_XXH_DISPATCH)
unset(CMAKE_REQUIRED_LIBRARIES)
if(LINTEX_HAS_XXH_DISPATCH)
  set_source_files_properties(state/digest.cc PROPERTIES COMPILE_DEFINITIONS LINTEX_HAS_XXH_DISPATCH)
endif()

# Lets a program on Windows take long paths.
function(lintex_add_manifest program)
  if(MSVC)
    target_sources(${program} PRIVATE ${PROJECT_SOURCE_DIR}/src/os/windows/lintex.manifest)
  elseif(WIN32)
    target_sources(${program} PRIVATE ${PROJECT_SOURCE_DIR}/src/os/windows/lintex.rc)
  endif()
endfunction()

file(GLOB cli_sources CONFIGURE_DEPENDS cli/*.cc)
add_executable(lintex_cli ${cli_sources})
lintex_compile_together(lintex_cli)
set_target_properties(lintex_cli PROPERTIES OUTPUT_NAME lintex EXPORT_NAME cli)
target_link_libraries(lintex_cli PRIVATE lintex_tool deps::CLI11)
lintex_add_manifest(lintex_cli)
add_executable(lintex::cli ALIAS lintex_cli)
if(LINTEX_OPTIMIZE_ONLY_CORE)
  set_property(TARGET lintex_tool lintex_cli APPEND PROPERTY COMPILE_OPTIONS -O0)
endif()
if(LINTEX_STATIC_CODECS AND CMAKE_SYSTEM_NAME STREQUAL Linux)
  # These come before the shared libraries of the same names, which are then not needed. Only an archive beside the
  # shared library is sure to match the headers.
  foreach(name deflate jpeg pugixml utf8proc z zstd)
    find_library(LINTEX_LIBRARY_${name} ${name})
    cmake_path(REPLACE_FILENAME LINTEX_LIBRARY_${name} lib${name}.a OUTPUT_VARIABLE archive)
    if(EXISTS ${archive})
      target_link_libraries(lintex_cli PRIVATE ${archive})
    endif()
  endforeach()
  target_link_options(lintex_cli PRIVATE LINKER:--as-needed)
endif()

# The public library: the same objects, behind include/lintex alone. The program does not load it, and so starts
# faster. The soname is that of the C interface, and cmake/exports.map.in keeps the versions of the C++ one apart.
add_library(lintex_shared SHARED $<TARGET_OBJECTS:lintex_tool>)
add_library(lintex::lintex ALIAS lintex_shared)
set_target_properties(lintex_shared PROPERTIES OUTPUT_NAME lintex EXPORT_NAME lintex LINKER_LANGUAGE CXX
                      LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/lib)
if(APPLE OR WIN32) # Their symbols have no versions.
  set_target_properties(lintex_shared PROPERTIES VERSION ${PROJECT_VERSION}
                        SOVERSION ${PROJECT_VERSION_MAJOR}.${PROJECT_VERSION_MINOR})
else()
  set(exports ${CMAKE_CURRENT_BINARY_DIR}/exports.map)
  configure_file(${PROJECT_SOURCE_DIR}/cmake/exports.map.in ${exports})
  target_link_options(lintex_shared PRIVATE LINKER:--version-script=${exports})
  set_target_properties(lintex_shared PROPERTIES VERSION 1.${PROJECT_VERSION} SOVERSION 1 LINK_DEPENDS ${exports})
endif()
target_link_libraries(lintex_shared PRIVATE lintex_tool)
target_compile_features(lintex_shared PUBLIC cxx_std_20)
target_include_directories(lintex_shared PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>
                                                $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)

lintex_add_build_identity(lintex_core)
add_subdirectory(helper/programs)
