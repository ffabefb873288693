# A program written for release 0.1.0, which sees only the public headers and the shared library.
add_executable(program_for_0_1_0 compat/program/main.cc compat/program/second_release.cc)
target_link_libraries(program_for_0_1_0 PRIVATE lintex::lintex)
add_dependencies(${program} program_for_0_1_0)
