# What is installed beside the programs: the library, its CMake package, the manuals and the completions.
include(CMakePackageConfigHelpers)

install(TARGETS lintex_shared lintex_cli EXPORT lintex-targets)
install(DIRECTORY include/lintex TYPE INCLUDE)
install(DIRECTORY docs TYPE DOC)
install(FILES README.md TYPE DOC OPTIONAL)
if(NOT WIN32)
  install(PROGRAMS scripts/slurm-convert.sh DESTINATION ${CMAKE_INSTALL_DATADIR}/lintex)
endif()

set(package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/lintex)
write_basic_package_version_file(lintex-config-version.cmake COMPATIBILITY AnyNewerVersion)
install(EXPORT lintex-targets NAMESPACE lintex:: DESTINATION ${package_folder})
install(FILES cmake/lintex-config.cmake cmake/lintex-textures.cmake ${PROJECT_BINARY_DIR}/lintex-config-version.cmake
        DESTINATION ${package_folder})

# Installs what `lintex generate KIND` prints.
function(lintex_install_generated kind folder name)
  set(file ${PROJECT_BINARY_DIR}/generated/${kind})
  file(MAKE_DIRECTORY ${PROJECT_BINARY_DIR}/generated)
  add_custom_command(OUTPUT ${file} COMMAND lintex_cli generate ${kind} > ${file}.part
                     COMMAND ${CMAKE_COMMAND} -E rename ${file}.part ${file} DEPENDS lintex_cli VERBATIM)
  target_sources(lintex_generated PRIVATE ${file})
  install(FILES ${file} DESTINATION ${folder} RENAME ${name})
endfunction()

add_custom_target(lintex_generated ALL)
if(NOT WIN32 AND (NOT CMAKE_CROSSCOMPILING OR CMAKE_CROSSCOMPILING_EMULATOR))
  lintex_install_generated(man ${CMAKE_INSTALL_MANDIR}/man1 lintex.1)
  lintex_install_generated(bash ${CMAKE_INSTALL_DATADIR}/bash-completion/completions lintex)
  lintex_install_generated(zsh ${CMAKE_INSTALL_DATADIR}/zsh/vendor-completions _lintex)
  lintex_install_generated(fish ${CMAKE_INSTALL_DATADIR}/fish/vendor_completions.d lintex.fish)
endif()

# All that `cmake --install` needs.
add_custom_target(lintex_installed)
add_dependencies(lintex_installed lintex_shared lintex_cli lintex_generated)

if(CMAKE_SOURCE_DIR STREQUAL PROJECT_SOURCE_DIR)
  set(CPACK_GENERATOR DEB)
  set(CPACK_STRIP_FILES ON)
  set(CPACK_PACKAGE_CONTACT "The lintex project")
  set(CPACK_PACKAGE_DESCRIPTION "lintex works out whether a texture is color, a normal map or data, applies the
right transfer curve, builds correct mips and writes KTX2, DDS and other formats.")
  set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
  set(CPACK_DEBIAN_PACKAGE_SECTION graphics)
  set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
  set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS ON)
  set(CPACK_DEBIAN_PACKAGE_CONTROL_STRICT_PERMISSION ON)
  set(CPACK_INSTALL_DEFAULT_DIRECTORY_PERMISSIONS
      OWNER_READ OWNER_WRITE OWNER_EXECUTE GROUP_READ GROUP_EXECUTE WORLD_READ WORLD_EXECUTE)
  include(CPack)
endif()
