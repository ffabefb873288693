# A program written for release 0.1.0, which sees only the public headers and the shared library.
add_executable(program_for_0_1_0 compat/program/main.cc compat/program/second_release.cc)
target_link_libraries(program_for_0_1_0 PRIVATE lintex::lintex)
add_dependencies(${program} program_for_0_1_0)

# The pinned hashes of ASTC hold for one version of its library, on one kind of machine.
set(astcenc_file "")
if(TARGET astcenc::astcenc)
  get_target_property(astcenc_file astcenc::astcenc LOCATION)
endif()
string(REGEX MATCH "x86_64.*libastcenc\\.so\\.4\\.2\\." is_pinned "${astcenc_file}")
target_compile_definitions(${program} PRIVATE LINTEX_HAS_PINNED_ASTCENC=$<BOOL:${is_pinned}>)
