find_package(benchmark REQUIRED)
find_package(PkgConfig REQUIRED)

add_executable(kernel_bench kernel_bench.cc)
target_link_libraries(kernel_bench PRIVATE lintex_core benchmark::benchmark)

# Links only what it calls, so that it starts as quickly as a process can.
pkg_check_modules(FLOOR REQUIRED IMPORTED_TARGET libdeflate libjpeg)
add_executable(floor floor.cc)
target_link_libraries(floor PRIVATE PkgConfig::FLOOR)
