target_link_libraries(${program} PRIVATE d3d9 d3d11 d3dcompiler_47 gdi32 user32)
