// The code of every finding about a texture or a material. docs/check.md gives their levels and thresholds.
#pragma once

#include <string_view>

namespace lintex {

struct FindingCode {
  std::string_view code;
  std::string_view summary;
};

inline constexpr FindingCode kFindingCodes[] = {
    {"alpha-dropped", "The output format has no alpha channel, and the texture uses one"},
    {"ambiguous-dds-masks", "Writers disagree on this DDS file's channel masks"},
    {"bad-material", "A material file in an input folder cannot be read"},
    {"bad-metadata", "A color tag or another chunk is damaged"},
    {"block-size", "The size is not a multiple of the 4x4 block"},
    {"broken-icc-profile", "A JPEG's ICC profile has parts missing"},
    {"channel-dropped", "The block format keeps fewer channels than the texture uses"},
    {"channels-dropped", "The file has more channels than a texture holds"},
    {"clipped", "Values lie outside the output format's range"},
    {"cmyk", "CMYK was converted to RGB"},
    {"color-as-normal", "A picture is named or used as a normal map"},
    {"color-tag-on-data", "A normal or data map is tagged with a color curve"},
    {"color-tagged-linear", "8-bit or LDR block color is tagged linear"},
    {"curve-on-float", "Float pixels carry an ICC profile with a curve"},
    {"depth-narrowed", "A normal or data map loses precision"},
    {"doubtful-gamma-tag", "Color is read by a gamma tag of a kind that is often wrong"},
    {"encoded-twice", "Color looks as if it was sRGB-encoded twice"},
    {"exr-data-window", "An EXR file's data window differs from its display window"},
    {"first-picture-only", "Only the first of the file's pictures is read"},
    {"fp16-overflow", "Values are too large for FP16"},
    {"gamma-mips", "The mips were averaged in gamma space"},
    {"gray-packed-map", "A map that is named as packed holds only gray"},
    {"hdr-exposure", "A Radiance file's exposure is not undone"},
    {"infinity", "Texels are infinite"},
    {"jpeg-normal-map", "A normal map was saved with lossy compression"},
    {"jpeg-stray-bytes", "A JPEG has stray bytes"},
    {"lab", "Lab color was converted to RGB"},
    {"legacy-dds-srgb", "The legacy DDS header cannot say sRGB"},
    {"linear-banding", "Linear light is stored in too few bits"},
    {"linearized-twice", "Color looks as if it was linearized once too often"},
    {"log-encoded", "The file holds film densities"},
    {"missing-image", "A material refers to an image that is not there"},
    {"nan", "Texels are not a number"},
    {"no-srgb-format", "The block format has no sRGB form"},
    {"normal-as-color", "A normal map is named or used as a color map"},
    {"normal-gamma", "A normal map has been through a gamma curve"},
    {"normal-inward", "Normals point into the surface"},
    {"normal-length", "Normals are not of unit length"},
    {"odd-dds-header", "A DDS header is wrong, but the file can be read"},
    {"option-unused", "An option has no effect on this texture"},
    {"orientation-applied", "The picture was turned as its Exif orientation says"},
    {"orphaned-output", "An output's source is gone"},
    {"out-of-gamut", "Colors lie outside the output's gamut"},
    {"pruned-output", "An output whose source is gone was removed"},
    {"remote-image", "A material refers to an image that is not a local file"},
    {"role-guessed", "The role is a guess"},
    {"state-not-saved", "The record of what is up to date cannot be written"},
    {"unknown-transfer", "A KTX2 file names a curve that lintex does not know"},
    {"unreadable-material", "A material that may use this image cannot be read"},
    {"unused-alpha", "The alpha channel is opaque everywhere"},
    {"zero-alpha", "The alpha channel is 0 everywhere"},
};

}  // namespace lintex
