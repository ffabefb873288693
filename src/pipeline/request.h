#pragma once

#include "pipeline/source/request.h"
