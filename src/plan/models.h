// Planning the glTF models that a job writes.
#pragma once

#include "engines/engine.h"
#include "plan/plan.h"

namespace lintex {

// Whether the job's output is a model. Throws UsageError if the options for models do not suit the job.
bool OutputIsModel(const Job& job);

// Where models are written, KTX2 files are Basis Universal unless the options say otherwise.
void DefaultToWeb(TextureOptions& options);
// For the task of each image in such a job, before its output is named.
void SuitToModels(const Job& job, const Plan& plan, Task& task);

// For a job that writes no models: reports each glTF file whose images the engine does not import.
void JudgeModelsForEngine(const EngineInfo& engine, Plan& plan);

// Adds a node for each glTF file among `inputs`, which are those of the plan's models. Drops the transient
// tasks that no model needs.
void PlanModels(const Job& job, const std::vector<Input>& inputs, Plan& plan);

}  // namespace lintex
