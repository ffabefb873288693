find_package(benchmark REQUIRED)

add_executable(kernel_bench kernel_bench.cc)
target_link_libraries(kernel_bench PRIVATE lintex_tool benchmark::benchmark)

# Links only what it calls, so that it starts as quickly as a process can.
add_executable(floor floor.cc)
target_link_libraries(floor PRIVATE deps::deflate deps::jpeg)

add_executable(astc_tune astc_tune.cc)
target_link_libraries(astc_tune PRIVATE lintex_tool)
