#pragma once

#include "pipeline/source/identify.h"
