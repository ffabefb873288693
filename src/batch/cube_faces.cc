#include "batch/cube_faces.h"

#include <algorithm>
#include <array>

#include "base/spelling.h"

namespace lintex {
namespace {

constexpr size_t kCubeFaces = 6;
using FaceNames = std::array<std::string, kCubeFaces>;

// The words for each face. Those for directions are Direct3D's: X is right, Y up and Z forward.
constexpr std::array<std::string_view, kCubeFaces> kFaceWords = {
    "+x x+ px xp posx xpos positivex xpositive plusx xplus right rt",
    "-x x- nx xn negx xneg negativex xnegative minusx xminus left lf",
    "+y y+ py yp posy ypos positivey ypositive plusy yplus top up",
    "-y y- ny yn negy yneg negativey ynegative minusy yminus bottom down dn",
    "+z z+ pz zp posz zpos positivez zpositive plusz zplus front forward ft",
    "-z z- nz zn negz zneg negativez znegative minusz zminus back bk"};

std::string LettersAndDigits(std::string_view name) {
  std::string key = ToLower(name);
  std::erase_if(key, [](char c) { return !IsLetterOrDigit(c); });
  return key;
}

// A shell sorts by bytes or, in most locales, first without regard to case and punctuation. Then "-" comes
// before "+".
bool IsSortedAsByShell(const FaceNames& names) {
  const auto in_locale = [](const std::string& name) {
    return std::pair(LettersAndDigits(name), std::ranges::count(name, '+'));
  };
  return std::ranges::is_sorted(names) || std::ranges::is_sorted(names, {}, in_locale);
}

// Leaves of each name only what tells it from the others.
void CutSharedEnds(FaceNames& names) {
  for (int end = 0; end < 2; ++end) {
    size_t shared = names[0].size();
    for (const std::string& name : names)
      shared = std::min<size_t>(shared, std::ranges::mismatch(name, names[0]).in1 - name.begin());
    for (std::string& name : names) std::ranges::reverse(name.erase(0, shared));
  }
}

// kCubeFaces if the word names none.
size_t FaceOf(const std::string& word) {
  const auto names_it = [&](std::string_view words) {
    const std::vector<std::string_view> list = Split(words, ' ');
    return std::ranges::count(list, word) + std::ranges::count(list, LettersAndDigits(word)) > 0;
  };
  return static_cast<size_t>(std::ranges::find_if(kFaceWords, names_it) - kFaceWords.begin());
}

FaceNames NamesOf(std::span<const Task> faces) {
  FaceNames names;
  for (size_t i = 0; i < kCubeFaces; ++i) names[i] = ToUtf8(faces[i].MainSource().Name());
  return names;
}

FaceNames DistinctParts(FaceNames names) {
  for (std::string& name : names) name = ToLower(ToUtf8(PathFromUtf8(name).replace_extension()));
  CutSharedEnds(names);
  return names;
}

bool OrderByFaceWords(std::span<Task> faces) {
  const FaceNames names = DistinctParts(NamesOf(faces));
  std::vector<Task> ordered(kCubeFaces);
  for (size_t i = 0; i < kCubeFaces; ++i) {
    const size_t face = FaceOf(names[i]);
    if (face == kCubeFaces || !ordered[face].inputs.empty()) return false;
    ordered[face] = faces[i];
  }
  std::ranges::move(ordered, faces.begin());
  return true;
}

}  // namespace

void OrderCubeFaces(std::span<Task> faces) {
  for (; faces.size() >= kCubeFaces; faces = faces.subspan(kCubeFaces)) {
    if (IsSortedAsByShell(NamesOf(faces))) OrderByFaceWords(faces.first(kCubeFaces));
  }
}

bool OrderFacesOfFolder(std::span<Task> faces) {
  if (faces.size() != kCubeFaces) return false;
  std::ranges::sort(faces, {}, [](const Task& face) { return face.MainSource().Name().filename(); });
  const FaceNames names = DistinctParts(NamesOf(faces));
  return OrderByFaceWords(faces) || names == FaceNames{"0", "1", "2", "3", "4", "5"} ||
         names == FaceNames{"1", "2", "3", "4", "5", "6"};
}

}  // namespace lintex
