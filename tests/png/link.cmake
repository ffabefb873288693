target_link_libraries(png_tests PRIVATE PNG::PNG)
