#pragma once

#include "pipeline/output/sink.h"
