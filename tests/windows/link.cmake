target_link_libraries(windows_tests PRIVATE d3d9 d3d11 d3dcompiler_47 gdi32 user32)
