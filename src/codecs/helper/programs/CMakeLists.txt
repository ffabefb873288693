# The programs that lintex starts to read files with large libraries. OpenImageIO has one to itself, because it
# takes far longer to load than the others together. codecs/helper/reader_pool.cc finds both by their place.
pkg_check_modules(READ REQUIRED IMPORTED_TARGET OpenEXR libtiff-4 libwebpdemux)
pkg_check_modules(OIIO REQUIRED IMPORTED_TARGET OpenImageIO libheif)

add_executable(lintex-read read_main.cc exr_reader.cc tiff_reader.cc tiff_samples.cc webp_reader.cc)
lintex_compile_by_folder(lintex-read)
target_link_libraries(lintex-read PRIVATE lintex_core PkgConfig::READ)

add_executable(lintex-read-oiio oiio_main.cc heif_reader.cc ocio_colors.cc)
target_link_libraries(lintex-read-oiio PRIVATE lintex_core PkgConfig::OIIO)

set_target_properties(lintex-read lintex-read-oiio PROPERTIES
                      RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/libexec/lintex)
install(TARGETS lintex-read lintex-read-oiio DESTINATION libexec/lintex)
