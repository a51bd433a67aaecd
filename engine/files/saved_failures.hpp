#pragma once

#include "core/report.hpp"

/// The folder of saved failures. Several processes may use it at once.
namespace whittle::engine {

struct SavedFailure {
    std::filesystem::path file;
    /// Absent when the file cannot be read; `problem` then says why.
    std::optional<Replay> replay;
    std::string problem;
};

/// Every replay file in the folder, by name. A missing folder has none. Never throws.
std::vector<SavedFailure> listSaved(const std::filesystem::path& folder);

/// Saves under a new name, never over another file, and creates the folder if need be. Throws Error.
std::filesystem::path saveNew(const std::filesystem::path& folder, const Replay& replay);

/// Writes the failure's file, new or again. A failure to write is a warning of the test.
void saveFailure(const std::filesystem::path& folder, const Subject& subject, TestReport& test, Failure& failure);

} // namespace whittle::engine
