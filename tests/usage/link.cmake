# Prints the evidence that scripts/fit_roles.py fits the weights to.
add_executable(role_evidence ${CMAKE_CURRENT_LIST_DIR}/fit/role_evidence.cc)
target_link_libraries(role_evidence PRIVATE lintex_tool)
