add_dependencies(build_tests lintex_installed)
if(LINTEX_SANITIZE OR LINTEX_FUZZ)
  target_compile_definitions(build_tests PRIVATE LINTEX_SANITIZED)
endif()
