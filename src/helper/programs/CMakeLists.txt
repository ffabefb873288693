# The programs that lintex starts to read files with large libraries. OpenImageIO has one to itself, because it
# takes far longer to load than the others together. helper/reader_pool.cc finds both by their place.
function(lintex_add_reader name)
  add_executable(${name} ${ARGN})
  lintex_compile_together(${name})
  lintex_add_manifest(${name})
  set_target_properties(${name} PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/libexec/lintex)
  install(TARGETS ${name} DESTINATION libexec/lintex)
  add_dependencies(lintex_cli ${name})
  add_dependencies(lintex_shared ${name})
endfunction()

lintex_add_reader(lintex-read read_main.cc exr_reader.cc tiff_reader.cc tiff_samples.cc webp_reader.cc webp_writer.cc)
target_link_libraries(lintex-read PRIVATE deps::OpenEXR deps::tiff deps::webp lintex_tool)

if(TARGET deps::OpenImageIO)
  lintex_add_reader(lintex-read-oiio oiio_main.cc heif_reader.cc ocio_colors.cc)
  target_link_libraries(lintex-read-oiio PRIVATE deps::OpenImageIO deps::OpenColorIO deps::heif deps::OpenEXR lintex_tool)
endif()
