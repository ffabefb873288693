// What earlier runs left in an output folder.
#pragma once

#include "batch/plan.h"
#include "batch/state.h"

namespace lintex {

// A job that writes into a folder which it searches finds its earlier outputs there: this drops their tasks.
// tasks[i] is of inputs[i].
void DropOwnOutputs(const std::vector<Input>& inputs, const Job& job, std::vector<Task>& tasks);

enum class Removal { kPretend, kReal };

struct Orphans {
  std::vector<FileReport> reports;  // Sorted by output.
  std::set<std::string> settled;    // The places that the state can forget.
};

// Finds the recorded outputs whose source is gone, and removes them if the job says so.
Orphans SettleOrphans(const State& state, const Plan& plan, const Job& job, Removal removal);

// Removes the drafts that killed runs left in the folders of the plan's outputs, once they are a day old.
void SweepDrafts(const Plan& plan, const Job& job);

}  // namespace lintex
