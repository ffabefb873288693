# Puts the style and the script of the review page into the program, for src/preview/page_assets.h.
#
# lintex_embed_page(TARGET) adds one generated file to the target. The build runs this same file as a script to write it.
#
# A page on file:// cannot import modules, so they are joined into one: the imports and the word "export" are dropped,
# and main.js comes last. Top-level names must therefore differ between modules, and only main.js may use another
# module's names while it loads.

if(CMAKE_SCRIPT_MODE_FILE)
  function(define_text function pattern)
    file(GLOB files ${PAGE}/${pattern})
    list(SORT files)
    if(pattern STREQUAL *.js)
      list(REMOVE_ITEM files ${PAGE}/main.js)
      list(APPEND files ${PAGE}/main.js)
    endif()
    set(whole "")
    foreach(file IN LISTS files)
      file(READ ${file} text)
      string(APPEND whole "${text}\n")
    endforeach()
    string(REPLACE "\r" "" whole "${whole}") # A checkout on Windows may have other line ends.
    string(REGEX REPLACE "\nimport [^;]*;" "" whole "${whole}")
    string(REPLACE "\nexport " "\n" whole "${whole}")
    # As characters, since some compilers limit the length of a string.
    string(HEX "${whole}" digits)
    string(REGEX REPLACE ".." "'\\\\x\\0'," characters "${digits}")
    file(APPEND ${OUTPUT}.new "std::string_view lintex::preview::${function}() {
  static const char kText[] = {${characters}};
  return {kText, sizeof(kText)};
}
")
  endfunction()

  file(WRITE ${OUTPUT}.new "#include \"preview/page_assets.h\"\n")
  define_text(PageStyle *.css)
  define_text(PageScript *.js)
  file(RENAME ${OUTPUT}.new ${OUTPUT})
  return()
endif()

function(lintex_embed_page target)
  set(page ${PROJECT_SOURCE_DIR}/src/preview/page)
  set(folder ${CMAKE_CURRENT_BINARY_DIR})
  file(GLOB files CONFIGURE_DEPENDS ${page}/*.css ${page}/*.js)
  # It is written only when it changes, and so notices a file that was removed.
  file(CONFIGURE OUTPUT ${folder}/page_names.txt CONTENT "${files}")
  add_custom_command(OUTPUT ${folder}/page_assets.cc
                     COMMAND ${CMAKE_COMMAND} -DPAGE=${page} -DOUTPUT=${folder}/page_assets.cc
                             -P ${CMAKE_CURRENT_FUNCTION_LIST_FILE}
                     DEPENDS ${files} ${folder}/page_names.txt ${CMAKE_CURRENT_FUNCTION_LIST_FILE}
                     COMMENT "Embedding the review page" VERBATIM)
  target_sources(${target} PRIVATE ${folder}/page_assets.cc)
  set_source_files_properties(${folder}/page_assets.cc PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
endfunction()
