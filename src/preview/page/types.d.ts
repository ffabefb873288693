// What lintex hands to the page, and the types that its modules share.

// The list of textures, from page.cc.

interface Review {
  folder: string;
  settings: string;
  /** The folder of the blobs. Empty where the page holds them itself. */
  pictures: string;
  entries: Entry[];
  missedBudgets: string[];
}

type Role = 'color' | 'normal' | 'data' | 'ui';
type Severity = 'note' | 'warning' | 'error';

interface Entry {
  name: string;
  target: string;
  output: string;
  /** The name of its main blob. Empty where it has no picture. */
  blob: string;
  findings: { level: Severity; code: string; message: string; fix: string }[];
  failure?: string;
  role?: Role;
  isGuess?: boolean;
  reason?: string;
  usage?: string;
  curves?: string;
  /** Each of the files is a number that stands for it, and its bytes. */
  source?: { width: number; height: number; bytes: number; files: [number, number][] };
  result?: {
    format: string;
    width: number;
    height: number;
    depth: number;
    faces: number;
    layers: number;
    levels: number;
    isResampled: boolean;
    isPadded: boolean;
    /** Whether `psnr` counts more than the compression. */
    isAgainstSource: boolean;
    bytes: number;
    gpuBytes: number;
    psnr?: number;
    formatPsnr?: number;
    meanAngle?: number;
  };
}

// The pictures of one texture, from pictures.cc.

/** A blob's number, an offset and a size. 0 is the main blob, and 1 the first of Detail.blobs. */
type PartOfBlob = [number, number, number];
type SideName = 'source' | 'result';

interface Rectangle {
  x: number;
  y: number;
  width: number;
  height: number;
}

interface Curve {
  name: string;
  gamma: number;
  paperWhite: number;
}

interface Side {
  /** "l" (gray), "la", "rg", "rgb" or "rgba". */
  channels: string;
  type: 'u8' | 'u16' | 'f16' | 'f32';
  format: string;
  /** Of red, green, blue and alpha, where the file has fewer than the type. Else 0. */
  bits: number[];
  role: Role;
  curve: Curve;
  /** To the primaries of sRGB. */
  matrix?: number[][];
  alpha: 'straight' | 'premultiplied' | 'channel' | 'none';
  /** The channels of a normal map. A Z of -1 follows from X and Y. */
  vector?: { x: number; y: number; z: number; isSigned: boolean };
  note: string;
}

/** Exact texels. */
interface Piece extends Rectangle {
  part: PartOfBlob;
}

/** JPEG files, whose codes go through the curve and then span low to high. */
interface Reduced {
  width: number;
  height: number;
  color: PartOfBlob;
  alpha?: PartOfBlob;
  curve: Curve;
  low: number;
  high: number;
}

interface Picture {
  width: number;
  height: number;
  /** Whether the pieces cover it. Else they are patches. */
  isWhole: boolean;
  pieces: Piece[];
  reduced?: Reduced;
}

interface PicturePair {
  source: Picture;
  result?: Picture;
  /** The root of the mean squared error of each area. */
  error?: Reduced;
}

/** In the texels of its level. Without a PSNR it has no error, and was chosen for its detail. */
interface Place extends Rectangle {
  picture: number;
  psnr?: number;
}

interface Level {
  width: number;
  height: number;
  depth: number;
  /** The width and height that the source covers. The rest is padding. */
  content: [number, number];
  /** By layer, then face, then slice. */
  pictures: PicturePair[];
  places: Place[];
}

interface Detail {
  source: Side;
  result?: Side;
  /** Which of red, green, blue and alpha count for the error. */
  compared: boolean[];
  wrap?: 'clamp' | 'repeat' | 'mirror';
  cutoff?: number;
  levels: Level[];
  blobs: string[];
}

// The page's own.

interface Texture extends Detail {
  name: string;
  main: Uint8Array<ArrayBuffer>;
}

type Samples = Uint8Array | Uint16Array | Float32Array;

/** Decoded texels, as planes. */
interface Texels extends Rectangle {
  codes: Samples;
  /** The same, but floats have their curve undone. */
  samples: Samples;
  /** Where the planes of red, green, blue and alpha start, or -1. */
  starts: number[];
  /** For each of those, the value of each sample. Null where the samples are the values. */
  tables: (Float32Array | null)[];
}

/** What has been loaded of a picture. */
interface Loaded {
  picture: Picture;
  pieces: Texels[];
  /** Set where the pieces do not cover the view. */
  reduced: Texels | null;
}

/** How a texture is shown. */
interface Look {
  mode: SideName | 'split' | 'difference';
  channel: 'rgb' | 'r' | 'g' | 'b' | 'a';
  alpha: 'blend' | 'test' | 'ignore';
  cutoff: number;
  /** In stops. */
  exposure: number;
  /** The values of a data map that are shown as black and as white. */
  black: number;
  white: number;
  /** What a difference is multiplied by. */
  gain: number;
  /** From 0 to 1 across the view. */
  split: number;
  isLit: boolean;
  /** Where the light stands, within the unit circle. Y is up. */
  light: [number, number];
  isGreenDown: boolean;
  isTiled: boolean;
  isSmooth: boolean;
  hasMarks: boolean;
}

/** The size of a canvas, and where the texture lies in it, in its pixels. */
interface Frame {
  width: number;
  height: number;
  picture: Rectangle;
}

/** All that a view is painted from. */
interface Scene {
  texture: Texture;
  level: Level;
  look: Look;
  frame: Frame;
  loaded: { source?: Loaded; result?: Loaded };
  error: Texels | null;
}

/** What the overview lists. It is kept in the address. */
interface Query {
  search: string;
  show: string;
  role: string;
  format: string;
  folder: string;
  target: string;
  /** A column's key, after a minus sign for descending order. */
  sort: string;
  view: string;
  texture: string;
}

/** An entry, with what it is found and sorted by. */
interface Item extends Entry {
  id: string;
  folder: string;
  file: string;
  words: string;
  level: Severity | '';
}

interface Window {
  lintexBlob: (name: string, base64: string) => void;
}
