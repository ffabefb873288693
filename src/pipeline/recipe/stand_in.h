// Holding lintex's own choice of formats to what the container holds and the engine loads.
#pragma once

#include "pipeline/recipe/storage.h"

namespace lintex {

// Whether either of them may refuse what a preset or the default chooses. A preset in a container that has
// none of its formats is otherwise an error.
bool LimitsChoice(const TextureOptions& options, Container container);

// `wanted` or the nearest that is a sound choice. Failing that, one that loads at least. Else, and where HDR
// would be clipped without need, one that the engine will refuse.
Format ChooseStandIn(Format wanted, Preset preset, const StorageNeeds& needs);

// Keeps the sound ones of the formats that --min-psnr and --smallest may move to, or puts stand-ins in their
// place.
void LimitAlternatives(Compression& compression, const StorageNeeds& needs);

}  // namespace lintex
