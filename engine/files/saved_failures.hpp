#pragma once

#include "core/report.hpp"

/// Reads and writes the folder of saved failures. Several processes may use the folder at once.
namespace whittle::engine {

struct SavedFailure {
    std::filesystem::path file;
    /// This is nullopt if the file cannot be read, and `problem` then says why.
    std::optional<Replay> replay;
    std::string problem;
};

/// Returns every replay file in the folder, sorted by name. A missing folder has none. It never throws.
std::vector<SavedFailure> listSaved(const std::filesystem::path& folder);

/// Saves under a new name, never over another file, and creates the folder if need be. Throws Error.
std::filesystem::path saveNew(const std::filesystem::path& folder, const Replay& replay);

/// Works like `saveNew`, but the name depends only on the content, so the same case is never saved twice.
void saveOnce(const std::filesystem::path& folder, const Replay& replay);

/// Creates or overwrites the failure's file. If that fails, it adds a warning to `test`.
void saveFailure(const std::filesystem::path& folder, const Subject& subject, TestReport& test, Failure& failure);

} // namespace whittle::engine
