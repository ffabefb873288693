cmake_policy(PUSH)
cmake_policy(VERSION 3.20...3.25)

# Sets `result` to the rules files at and above these folders. CMake runs again when that list changes.
function(_lintex_find_rules folders result)
  set(patterns)
  foreach(folder IN LISTS folders)
    string(REGEX REPLACE "([[*?])" "[\\1]" folder "${folder}")
    set(below "")
    while(NOT folder STREQUAL below)
      list(APPEND patterns "${folder}/[Ll][Ii][Nn][Tt][Ee][Xx].[Tt][Oo][Mm][Ll]")
      set(below "${folder}")
      cmake_path(GET below PARENT_PATH folder)
    endwhile()
  endforeach()
  list(REMOVE_DUPLICATES patterns)
  file(GLOB found CONFIGURE_DEPENDS ${patterns})
  set(${result} "${found}" PARENT_SCOPE)
endfunction()

# Sets `result` to the path of the source's output below the output folder.
function(_lintex_output_name source base container keep_extension result)
  string(TOLOWER "${source}" lower)
  if(IS_DIRECTORY "${source}" OR lower MATCHES "\\.(gltf|glb|mtl|mtlx)$")
    message(FATAL_ERROR "lintex_add_textures: ${source} is not an image file")
  endif()
  cmake_path(IS_PREFIX base "${source}" is_below)
  if(NOT is_below)
    message(FATAL_ERROR "lintex_add_textures: ${source} is not below BASE_DIR ${base}")
  endif()
  cmake_path(RELATIVE_PATH source BASE_DIRECTORY "${base}" OUTPUT_VARIABLE name)
  if(NOT keep_extension)
    cmake_path(REMOVE_EXTENSION name LAST_ONLY)
  endif()
  # CMake would write a pattern rule, and the output could go stale.
  if(CMAKE_GENERATOR MATCHES "Makefiles" AND name MATCHES "%")
    message(FATAL_ERROR "lintex_add_textures: Make cannot take the % in ${source}; rename it, or use Ninja")
  endif()
  set(${result} "${name}.${container}" PARENT_SCOPE)
endfunction()

# Writes `lines` for --files-from, unless the file holds them already.
function(_lintex_write_list file lines)
  list(JOIN lines "\n" text)
  file(CONFIGURE OUTPUT "${file}" CONTENT "@text@\n" @ONLY)
endfunction()

# Adds a target that brings the fingerprints of the listed sources up to date. Each texture depends on its own, which
# changes with all that bears on it: a rule, a sibling, a material that starts to use it.
function(_lintex_add_fingerprints target work sources fingerprints options)
  _lintex_write_list("${work}/sources.txt" "${sources}")
  set(command lintex::cli fingerprint --files-from "${work}/sources.txt" -o "${work}/fingerprints" ${options})
  if(NOT CMAKE_GENERATOR MATCHES "Ninja")
    add_custom_target(${target} COMMAND ${command} BYPRODUCTS ${fingerprints} VERBATIM)
    return()
  endif()
  # Ninja can tell that it has nothing to do. The depfile has the folders near the sources, but not all above.
  list(TRANSFORM sources REPLACE "/[^/]*$" "" OUTPUT_VARIABLE folders)
  list(REMOVE_DUPLICATES folders)
  _lintex_find_rules("${folders}" rules)
  _lintex_write_list("${work}/rules.txt" "${rules}")
  add_custom_command(
    OUTPUT "${work}/stamp"
    BYPRODUCTS ${fingerprints}
    COMMAND ${command} --depfile "${work}/stamp.d" --depfile-target "${work}/stamp"
    COMMAND ${CMAKE_COMMAND} -E touch "${work}/stamp"
    DEPENDS "${work}/sources.txt" "${work}/rules.txt" lintex::cli
    DEPFILE "${work}/stamp.d"
    COMMENT "Looking for changes around the textures"
    VERBATIM)
  add_custom_target(${target} DEPENDS "${work}/stamp")
endfunction()

# Moves each --target of the list `options_variable` to the list `targets_variable`.
function(_lintex_take_targets options_variable targets_variable)
  set(names ${${targets_variable}})
  set(rest "")
  set(is_name FALSE)
  foreach(word IN LISTS ${options_variable})
    if(is_name OR word MATCHES "^--target=")
      string(REGEX REPLACE "^--target=" "" word "${word}")
      list(APPEND names "${word}")
      set(is_name FALSE)
    elseif(word STREQUAL "--target")
      set(is_name TRUE)
    else()
      list(APPEND rest "${word}")
    endif()
  endforeach()
  string(REPLACE "," ";" names "${names}")
  set(${options_variable} "${rest}" PARENT_SCOPE)
  set(${targets_variable} "${names}" PARENT_SCOPE)
endfunction()

# The part of lintex_add_textures, whose arg_ variables it reads, for targets of the rules and for an engine that chooses
# containers. One command makes all the textures. It runs in every build, and itself keeps track of what changed. Sets `result`
# to the outputs, if they are asked for.
function(_lintex_add_one_command target work result)
  set(options --root "${arg_BASE_DIR}")
  foreach(name IN LISTS arg_TARGETS)
    list(APPEND options --target "${name}")
  endforeach()
  set(names_outputs FALSE)
  if(DEFINED arg_CONTAINER)
    list(APPEND options --container "${arg_CONTAINER}")
    if(NOT "all" IN_LIST arg_TARGETS AND DEFINED arg_OUTPUTS_VARIABLE)
      set(names_outputs TRUE)
      list(APPEND options --no-skip --no-keep-extension)
    endif()
  endif()
  if(DEFINED arg_OUTPUTS_VARIABLE AND NOT names_outputs)
    message(FATAL_ERROR "lintex_add_textures: targets and engines choose the names of their outputs. "
                        "OUTPUTS_VARIABLE then needs CONTAINER, and each target by its name")
  endif()
  set(keep_extension FALSE)
  if("--keep-extension" IN_LIST arg_OPTIONS)
    set(keep_extension TRUE)
  endif()
  set(sources "")
  set(outputs "")
  foreach(source IN LISTS arg_SOURCES)
    cmake_path(ABSOLUTE_PATH source NORMALIZE)
    list(APPEND sources "${source}")
    if(names_outputs)
      _lintex_output_name("${source}" "${arg_BASE_DIR}" "${arg_CONTAINER}" ${keep_extension} name)
      foreach(folder IN LISTS arg_TARGETS)
        cmake_path(APPEND arg_OUTPUT_DIR "${folder}" "${name}" OUTPUT_VARIABLE output)
        list(APPEND outputs "${output}")
      endforeach()
    endif()
  endforeach()
  set(byproducts "${outputs}")
  list(FILTER byproducts EXCLUDE REGEX "[#$<>|]") # CMake would take these for syntax.
  _lintex_write_list("${work}/sources.txt" "${sources}")
  add_custom_target(${target} ALL
    COMMAND lintex::cli convert --files-from "${work}/sources.txt" -o "${arg_OUTPUT_DIR}/" ${options} ${arg_OPTIONS}
    BYPRODUCTS ${byproducts}
    VERBATIM)
  set(${result} "${outputs}" PARENT_SCOPE)
endfunction()

# lintex_add_textures(TARGET SOURCES FILE... [BASE_DIR DIR] [OUTPUT_DIR DIR] [CONTAINER WORD] [RULES FILE]
#                     [TARGETS NAME...] [OPTIONS ARGUMENT...] [OUTPUTS_VARIABLE NAME])
# Adds a target that converts each source with a command of its own. docs/pipelines.md describes it.
function(lintex_add_textures target)
  cmake_parse_arguments(PARSE_ARGV 1 arg "" "BASE_DIR;OUTPUT_DIR;CONTAINER;RULES;OUTPUTS_VARIABLE" "SOURCES;TARGETS;OPTIONS")
  if(DEFINED arg_UNPARSED_ARGUMENTS)
    message(FATAL_ERROR "lintex_add_textures: unknown arguments: ${arg_UNPARSED_ARGUMENTS}")
  endif()
  if(NOT DEFINED arg_BASE_DIR)
    set(arg_BASE_DIR "${CMAKE_CURRENT_SOURCE_DIR}")
  endif()
  if(NOT DEFINED arg_OUTPUT_DIR)
    set(arg_OUTPUT_DIR "${target}")
  endif()
  if(DEFINED arg_RULES)
    cmake_path(ABSOLUTE_PATH arg_RULES NORMALIZE)
    list(APPEND arg_OPTIONS --rules "${arg_RULES}")
  endif()
  cmake_path(ABSOLUTE_PATH arg_BASE_DIR NORMALIZE)
  cmake_path(ABSOLUTE_PATH arg_OUTPUT_DIR BASE_DIRECTORY "${CMAKE_CURRENT_BINARY_DIR}" NORMALIZE)
  set(work "${CMAKE_CURRENT_BINARY_DIR}/CMakeFiles/${target}.lintex")

  _lintex_take_targets(arg_OPTIONS arg_TARGETS)
  if(NOT "${arg_TARGETS}" STREQUAL "" OR (NOT DEFINED arg_CONTAINER AND ";${arg_OPTIONS}" MATCHES ";--engine[;=]"))
    _lintex_add_one_command(${target} "${work}" outputs)
    if(DEFINED arg_OUTPUTS_VARIABLE)
      set(${arg_OUTPUTS_VARIABLE} "${outputs}" PARENT_SCOPE)
    endif()
    return()
  endif()

  if(NOT DEFINED arg_CONTAINER)
    set(arg_CONTAINER ktx2)
  endif()
  # The outputs are named here, so no rule may rename one or leave it out.
  set(options --container "${arg_CONTAINER}" --no-skip --no-keep-extension ${arg_OPTIONS})
  set(keep_extension FALSE)
  if("--keep-extension" IN_LIST options)
    set(keep_extension TRUE)
  endif()
  # CMake, the build tool or its shell would take these for syntax.
  set(special "[[#$<>|\\*?]")
  if(NOT CMAKE_GENERATOR MATCHES "Ninja")
    set(special "[[#$<>|\\*?=:]")
  endif()

  foreach(list IN ITEMS outputs plain_sources plain_outputs fingerprints special_sources)
    set(${list} "")
  endforeach()
  foreach(source IN LISTS arg_SOURCES)
    cmake_path(ABSOLUTE_PATH source NORMALIZE)
    _lintex_output_name("${source}" "${arg_BASE_DIR}" "${arg_CONTAINER}" ${keep_extension} name)
    cmake_path(APPEND arg_OUTPUT_DIR "${name}" OUTPUT_VARIABLE output)
    string(MD5 output_key "${output}")
    if(DEFINED source_of_${output_key})
      message(FATAL_ERROR "lintex_add_textures: ${source_of_${output_key}} and ${source} would both write ${output}; "
                          "OPTIONS --keep-extension keeps them apart")
    endif()
    set(source_of_${output_key} "${source}")
    list(APPEND outputs "${output}")
    if(name MATCHES "${special}")
      list(APPEND special_sources "${source}")
      continue()
    endif()
    list(APPEND plain_sources "${source}")
    list(APPEND plain_outputs "${output}")
    list(APPEND fingerprints "${work}/fingerprints/${name}.txt")
    add_custom_command(
      OUTPUT "${output}"
      COMMAND lintex::cli convert "${source}" -o "${output}" ${options}
      DEPENDS "${source}" "${work}/fingerprints/${name}.txt" lintex::cli
      COMMENT "Converting ${name}"
      VERBATIM)
  endforeach()

  # Special names reach lintex in a file. It runs in every build, and itself keeps track of what changed.
  list(APPEND options --root "${arg_BASE_DIR}")
  set(special_command "")
  if(special_sources)
    _lintex_write_list("${work}/special.txt" "${special_sources}")
    set(special_command COMMAND lintex::cli convert --files-from "${work}/special.txt" -o "${arg_OUTPUT_DIR}/" ${options})
  endif()
  add_custom_target(${target} ALL ${special_command} DEPENDS ${plain_outputs} VERBATIM)
  if(plain_sources)
    _lintex_add_fingerprints(${target}_fingerprints "${work}" "${plain_sources}" "${fingerprints}" "${options}")
    add_dependencies(${target} ${target}_fingerprints)
  endif()
  if(DEFINED arg_OUTPUTS_VARIABLE)
    set(${arg_OUTPUTS_VARIABLE} "${outputs}" PARENT_SCOPE)
  endif()
endfunction()

cmake_policy(POP)
