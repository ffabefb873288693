# Tells one build of lintex from another, for BuildIdentity() in src/base/version.h.
#
# lintex_add_build_identity(TARGET) adds one generated file to the target. It holds a digest of lintex's sources and the
# versions of the libraries that shape the outputs. The build runs this same file as a script to write it.

if(CMAKE_SCRIPT_MODE_FILE)
  file(GLOB_RECURSE sources RELATIVE ${ROOT} ${ROOT}/include/*.h ${ROOT}/src/*.h ${ROOT}/src/*.inc ${ROOT}/src/*.cc)
  set(digests "")
  foreach(source IN LISTS sources)
    file(READ ${ROOT}/${source} text)
    string(REPLACE "\r" "" text "${text}") # A checkout on Windows may have other line ends.
    string(SHA256 digest "${text}")
    string(APPEND digests "${source} ${digest}\n")
  endforeach()
  string(SHA256 digest "${digests}")
  string(SUBSTRING ${digest} 0 32 digest)
  file(STRINGS ${FOLDER}/library_versions.txt libraries)
  file(WRITE ${FOLDER}/built_from.cc "#include \"base/version.h\"
std::string_view lintex::SourceDigest() { return \"${digest}\"; }
std::string_view lintex::LibrariesBuiltWith() { return \"${libraries}\"; }
")
  return()
endif()

# lintex_add_library_version(LIST NAME FILE PATTERN): appends "NAME VERSION" to the list, if deps::NAME was found. The
# version is on the first line of FILE that starts with PATTERN. FILE lies among the headers or beside the libraries.
function(lintex_add_library_version list name file pattern)
  if(NOT TARGET deps::${name})
    return()
  endif()
  set(hints ${LINTEX_INCLUDE_${name}})
  if(LINTEX_LIBRARY_${name})
    cmake_path(GET LINTEX_LIBRARY_${name} PARENT_PATH folder)
    list(APPEND hints ${folder})
  endif()
  find_file(found ${file} HINTS ${hints} PATH_SUFFIXES lib lib64 lib/${CMAKE_LIBRARY_ARCHITECTURE} NO_CACHE)
  set(version ${${name}_VERSION})
  if(found)
    set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${found})
    file(STRINGS ${found} line REGEX "^[ \t]*${pattern}" LIMIT_COUNT 1)
    string(REGEX REPLACE "^[ \t]*${pattern}" "" line "${line}")
    string(REGEX MATCH "[0-9]+(\\.[0-9]+)*" version "${line}")
  endif()
  if(NOT version)
    message(WARNING "The version of ${name} was not found, so an upgrade of it will not redo any output.")
    set(version unknown)
  endif()
  set(${list} ${${list}} "${name} ${version}" PARENT_SCOPE)
endfunction()

function(lintex_add_build_identity target)
  set(macro "#[ \t]*define[ \t]+")
  set(versions "")
  # libwebp has no version in its headers. lcms2 and zstd are asked when lintex runs.
  lintex_add_library_version(versions deflate libdeflate.h "${macro}LIBDEFLATE_VERSION_STRING")
  lintex_add_library_version(versions heif libheif/heif_version.h "${macro}LIBHEIF_VERSION ")
  lintex_add_library_version(versions jpeg jconfig.h "${macro}LIBJPEG_TURBO_VERSION ")
  lintex_add_library_version(versions OpenColorIO OpenColorIO/OpenColorABI.h "${macro}OCIO_VERSION ")
  lintex_add_library_version(versions OpenEXR OpenEXR/OpenEXRConfig.h "${macro}OPENEXR_VERSION_STRING")
  lintex_add_library_version(versions OpenImageIO pkgconfig/OpenImageIO.pc "Version:")
  lintex_add_library_version(versions tiff tiffvers.h "${macro}TIFFLIB_VERSION_STR")
  lintex_add_library_version(versions webp pkgconfig/libwebp.pc "Version:")
  list(JOIN versions ", " versions)

  set(root ${PROJECT_SOURCE_DIR})
  set(folder ${CMAKE_CURRENT_BINARY_DIR})
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${root}/include/*.h ${root}/src/*.h ${root}/src/*.inc ${root}/src/*.cc)
  # These two are written only when they change. The second notices a source that was removed.
  file(CONFIGURE OUTPUT ${folder}/library_versions.txt CONTENT "${versions}")
  file(CONFIGURE OUTPUT ${folder}/source_names.txt CONTENT "${sources}")
  add_custom_command(OUTPUT ${folder}/built_from.cc
                     COMMAND ${CMAKE_COMMAND} -DROOT=${root} -DFOLDER=${folder} -P ${CMAKE_CURRENT_FUNCTION_LIST_FILE}
                     DEPENDS ${sources} ${folder}/library_versions.txt ${folder}/source_names.txt
                             ${CMAKE_CURRENT_FUNCTION_LIST_FILE}
                     COMMENT "Digesting the sources" VERBATIM)
  target_sources(${target} PRIVATE ${folder}/built_from.cc)
  set_source_files_properties(${folder}/built_from.cc PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
endfunction()
