#pragma once

#include "pipeline/source/assemble.h"
