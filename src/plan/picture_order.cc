#include "plan/picture_order.h"

#include <algorithm>
#include <array>
#include <utility>

#include "base/spelling.h"
#include "findings/codes.h"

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
bool IsSortedAsByShell(std::span<const std::string> names) {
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
  const std::string first_word(word.begin(),
                               std::ranges::find_if_not(word, IsLower));  // As in "right+x" or "right1".
  const auto names_it = [&](std::string_view words) {
    const std::vector<std::string_view> list = Split(words, ' ');
    const auto has = [&](const std::string& name) { return std::ranges::count(list, name) > 0; };
    return has(word) || has(LettersAndDigits(word)) || has(first_word);
  };
  return static_cast<size_t>(std::ranges::find_if(kFaceWords, names_it) - kFaceWords.begin());
}

std::string NameOfPicture(const Task& picture) { return ToUtf8(picture.MainSource().Name()); }
std::string NameOfPicture(const CookInput& picture) { return picture.name; }

template <typename Picture>
FaceNames NamesOf(std::span<Picture> faces) {
  FaceNames names;
  for (size_t i = 0; i < kCubeFaces; ++i) names[i] = NameOfPicture(faces[i]);
  return names;
}

FaceNames DistinctParts(FaceNames names) {
  for (std::string& name : names) name = ToLower(ToUtf8(PathFromUtf8(name).replace_extension()));
  CutSharedEnds(names);
  return names;
}

template <typename Picture>
bool OrderByFaceWords(std::span<Picture> faces) {
  const FaceNames names = DistinctParts(NamesOf(faces));
  std::vector<Picture> ordered(kCubeFaces);
  std::array<bool, kCubeFaces> is_taken{};
  for (size_t i = 0; i < kCubeFaces; ++i) {
    const size_t face = FaceOf(names[i]);
    if (face == kCubeFaces || std::exchange(is_taken[face], true)) return false;
    ordered[face] = faces[i];
  }
  std::ranges::move(ordered, faces.begin());
  return true;
}

bool AreNumberedOrLettered(const FaceNames& names) {
  return std::ranges::all_of(DistinctParts(names),
                             [](const std::string& part) { return part.size() <= 1 || IsDigit(part[0]); });
}

template <typename Picture>
void OrderLayers(std::span<Picture> layers) {
  const auto name_of = [](const Picture& layer) { return NameOfPicture(layer); };
  std::vector<std::string> names(layers.size());
  std::ranges::transform(layers, names.begin(), name_of);
  // Only a number that is longer than a later one shows that the sorting went wrong.
  const auto key_of = [](const std::string& name) { return NaturalSortKey(LettersAndDigits(name)); };
  if (!IsSortedAsByShell(names) || std::ranges::is_sorted(names, {}, key_of)) return;
  std::ranges::stable_sort(layers, {}, [&](const Picture& layer) { return NaturalSortKey(name_of(layer)); });
}

template <typename Picture>
void OrderByNames(std::span<Picture> pictures, JoinedPictures& joined) {
  if (!joined.has_faces()) return OrderLayers(pictures);
  for (; pictures.size() >= kCubeFaces; pictures = pictures.subspan(kCubeFaces)) {
    const std::span<Picture> faces = pictures.first(kCubeFaces);
    if (!IsSortedAsByShell(NamesOf(faces)) || OrderByFaceWords(faces) ||
        AreNumberedOrLettered(NamesOf(faces)))
      continue;
    joined.findings = {
        MakeWarning(FindingCode::kFaceOrderUnknown,
                    "the faces come in sorted order, and their names do not tell which is which",
                    "name them in the order +X -X +Y -Y +Z -Z")};
  }
}

}  // namespace

void OrderPictures(std::span<Task> pictures, JoinedPictures& joined) { OrderByNames(pictures, joined); }
void OrderPictures(std::span<CookInput> pictures, JoinedPictures& joined) { OrderByNames(pictures, joined); }

bool OrderIfNamedAsFaces(std::span<Task> images) {
  const auto is_beside_first = [&](const Task& image) {
    return image.MainSource().Name().parent_path() == images[0].MainSource().Name().parent_path();
  };
  return images.size() == kCubeFaces && std::ranges::all_of(images, is_beside_first) &&
         OrderByFaceWords(images);
}

bool OrderFacesOfFolder(std::span<Task> faces) {
  if (faces.size() != kCubeFaces) return false;
  std::ranges::sort(faces, {}, [](const Task& face) { return face.MainSource().Name().filename(); });
  const FaceNames names = DistinctParts(NamesOf(faces));
  return OrderByFaceWords(faces) || names == FaceNames{"0", "1", "2", "3", "4", "5"} ||
         names == FaceNames{"1", "2", "3", "4", "5", "6"};
}

}  // namespace lintex
