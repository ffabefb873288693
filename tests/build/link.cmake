add_dependencies(${program} lintex_installed)
if(LINTEX_SANITIZE OR LINTEX_FUZZ)
  target_compile_definitions(${program} PRIVATE LINTEX_SANITIZED)
endif()
