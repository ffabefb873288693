cmake_policy(PUSH)
cmake_policy(VERSION 3.20...3.25)

# A depfile names only the files that were read. To notice a new rules or material file too, the textures of
# `folder` depend on a list of those that could apply, which is rewritten only when it changes.
function(_lintex_list_neighbors folder list_file)
  string(REGEX REPLACE "([[*?])" "[\\1]" folder "${folder}")
  cmake_path(GET folder PARENT_PATH parent)
  set(patterns)
  foreach(extension IN ITEMS gltf glb mtl mtlx)
    list(APPEND patterns "${folder}/*.${extension}" "${parent}/*.${extension}")
  endforeach()
  while(NOT folder STREQUAL parent)
    list(APPEND patterns "${folder}/lintex.toml")
    set(folder "${parent}")
    cmake_path(GET folder PARENT_PATH parent)
  endwhile()
  file(GLOB neighbors CONFIGURE_DEPENDS ${patterns})
  file(CONFIGURE OUTPUT "${list_file}" CONTENT "@neighbors@\n" @ONLY)
endfunction()

# Sets `result` to the path of the source's output below the output folder.
function(_lintex_place source base container result)
  string(TOLOWER "${source}" lower)
  if(IS_DIRECTORY "${source}" OR lower MATCHES "\\.(gltf|glb|mtl|mtlx)$")
    message(FATAL_ERROR "lintex_add_textures: ${source} is not an image file")
  endif()
  cmake_path(IS_PREFIX base "${source}" is_below)
  if(NOT is_below)
    message(FATAL_ERROR "lintex_add_textures: ${source} is not below BASE_DIR ${base}")
  endif()
  cmake_path(RELATIVE_PATH source BASE_DIRECTORY "${base}" OUTPUT_VARIABLE place)
  cmake_path(REPLACE_EXTENSION place LAST_ONLY "${container}")
  # CMake would write a pattern rule, and the output could go stale.
  if(CMAKE_GENERATOR MATCHES "Makefiles" AND place MATCHES "%")
    message(FATAL_ERROR "lintex_add_textures: Make cannot take the % in ${source}; rename it, or use Ninja")
  endif()
  set(${result} "${place}" PARENT_SCOPE)
endfunction()

# lintex_add_textures(TARGET SOURCES FILE... [BASE_DIR DIR] [OUTPUT_DIR DIR] [CONTAINER WORD] [RULES FILE]
#                     [OPTIONS ARGUMENT...] [OUTPUTS_VARIABLE NAME])
# Adds a target that converts each source with a command of its own. docs/pipelines.md describes it.
function(lintex_add_textures target)
  cmake_parse_arguments(PARSE_ARGV 1 arg "" "BASE_DIR;OUTPUT_DIR;CONTAINER;RULES;OUTPUTS_VARIABLE" "SOURCES;OPTIONS")
  if(DEFINED arg_UNPARSED_ARGUMENTS)
    message(FATAL_ERROR "lintex_add_textures: unknown arguments: ${arg_UNPARSED_ARGUMENTS}")
  endif()
  if(NOT DEFINED arg_BASE_DIR)
    set(arg_BASE_DIR "${CMAKE_CURRENT_SOURCE_DIR}")
  endif()
  if(NOT DEFINED arg_OUTPUT_DIR)
    set(arg_OUTPUT_DIR "${target}")
  endif()
  if(NOT DEFINED arg_CONTAINER)
    set(arg_CONTAINER ktx2)
  endif()
  if(DEFINED arg_RULES)
    cmake_path(ABSOLUTE_PATH arg_RULES NORMALIZE)
    list(APPEND arg_OPTIONS --rules "${arg_RULES}")
  endif()
  cmake_path(ABSOLUTE_PATH arg_BASE_DIR NORMALIZE)
  cmake_path(ABSOLUTE_PATH arg_OUTPUT_DIR BASE_DIRECTORY "${CMAKE_CURRENT_BINARY_DIR}" NORMALIZE)

  set(notes "${CMAKE_CURRENT_BINARY_DIR}/CMakeFiles/${target}.lintex")
  set(outputs)
  foreach(source IN LISTS arg_SOURCES)
    cmake_path(ABSOLUTE_PATH source NORMALIZE)
    _lintex_place("${source}" "${arg_BASE_DIR}" "${arg_CONTAINER}" place)
    cmake_path(APPEND arg_OUTPUT_DIR "${place}" OUTPUT_VARIABLE output)
    string(MD5 output_key "${output}")
    if(DEFINED source_of_${output_key})
      message(FATAL_ERROR "lintex_add_textures: ${source_of_${output_key}} and ${source} would both write ${output}")
    endif()
    set(source_of_${output_key} "${source}")

    cmake_path(GET source PARENT_PATH folder)
    string(MD5 folder_key "${folder}")
    if(NOT listed_${folder_key})
      _lintex_list_neighbors("${folder}" "${notes}/${folder_key}.txt")
      set(listed_${folder_key} TRUE)
    endif()

    add_custom_command(
      OUTPUT "${output}"
      COMMAND lintex::cli convert "${source}" -o "${output}" --container "${arg_CONTAINER}"
              --depfile "${notes}/${output_key}.d" ${arg_OPTIONS}
      DEPENDS "${source}" "${notes}/${folder_key}.txt" lintex::cli
      DEPFILE "${notes}/${output_key}.d"
      COMMENT "Converting ${place}"
      VERBATIM)
    list(APPEND outputs "${output}")
  endforeach()
  add_custom_target(${target} ALL DEPENDS ${outputs})
  if(DEFINED arg_OUTPUTS_VARIABLE)
    set(${arg_OUTPUTS_VARIABLE} "${outputs}" PARENT_SCOPE)
  endif()
endfunction()

cmake_policy(POP)
