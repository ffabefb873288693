- id: lintex-check
  name: lintex check
  description: Finds gamma and content faults in textures. It runs the lintex that is on the PATH.
  language: system
  entry: lintex check
  args: ['--']  # A name may start with a dash.
  require_serial: true  # lintex uses all cores itself.
  files: |
    (?ix)\.(
      png|dds|ktx2|ktx|astc|jpg|jpeg|jpe|jif|jfif|tga|targa|tpic|bmp|dib|hdr|rgbe|pbm|pgm|ppm|pnm|pfm|psd|psb|exr|tif|tiff|tx|webp|
      cin|dcm|dpx|fits|gif|avif|heic|heif|hif|ico|iff|jp2|j2k|j2c|arw|cr2|cr3|dng|nef|orf|pef|raf|rw2|rla|sgi|rgb|rgba|bw|pic|zfile
    )$
