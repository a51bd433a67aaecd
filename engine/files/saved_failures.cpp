#include "files/saved_failures.hpp"

#include "core/display/text.hpp"
#include "core/error.hpp"
#include "files/documents.hpp"

#include <algorithm>

namespace whittle::engine {

namespace fs = std::filesystem;

namespace {

/// Returns the test's name, made safe for any file system and shell, followed by a digest.
/// The digest makes it unlikely that failures committed by two people get the same name.
std::string stemOf(const Replay& replay, std::string_view json, int digits)
{
    std::string stem;
    for (const char letter : replay.test.substr(0, 48)) {
        if (letter > 0 && std::isalnum(letter) != 0)
            stem += letter;
        else if (!stem.empty() && stem.back() != '-')
            stem += '-';
    }
    if (stem.empty())
        stem = "test";
    if (stem.back() != '-')
        stem += '-';
    std::size_t digest = std::hash<std::string_view>{}(json);
    for (int digit = 0; digit < digits; ++digit, digest >>= 4U)
        stem += "0123456789abcdef"[digest & 15U];
    return stem;
}

void createSavedFolder(const fs::path& folder)
{
    std::error_code error;
    if (fs::create_directories(folder, error); error)
        throw Error(printable(folder.string()) + ": cannot create the folder: " + error.message());
}

} // namespace

std::vector<SavedFailure> listSaved(const fs::path& folder)
{
    std::vector<fs::path> files;
    std::error_code error;
    for (fs::directory_iterator entry(folder, error); !error && entry != fs::directory_iterator();
         entry.increment(error)) {
        std::error_code ignored;
        const fs::path& file = entry->path();
        if (file.extension() == ".json" && !file.filename().string().starts_with('.') &&
            entry->is_regular_file(ignored))
            files.push_back(file);
    }
    std::ranges::sort(files);

    std::vector<SavedFailure> saved;
    for (const fs::path& file : files) {
        try {
            if (Document document = readDocument(file); auto* replay = std::get_if<Replay>(&document))
                saved.push_back({file, std::move(*replay), {}});
        } catch (const std::exception& problem) {
            if (fs::exists(file, error))
                saved.push_back({file, std::nullopt, problem.what()});
        }
    }
    return saved;
}

fs::path saveNew(const fs::path& folder, const Replay& replay)
{
    createSavedFolder(folder);
    std::error_code error;
    const std::string json = replayJson(replay);
    const std::string stem = stemOf(replay, json, 6);
    for (unsigned number = 1;; ++number) {
        fs::path file = folder / (stem + (number == 1 ? "" : '-' + std::to_string(number)) + ".json");
        if (!fs::exists(file, error) && writeNewFile(file, json))
            return file;
    }
}

void saveOnce(const fs::path& folder, const Replay& replay)
{
    createSavedFolder(folder);
    const std::string json = replayJson(replay);
    writeNewFile(folder / (stemOf(replay, json, 16) + ".json"), json);
}

void saveFailure(const fs::path& folder, const Subject& subject, TestReport& test, Failure& failure)
{
    try {
        const Replay replay = replayOf(subject, test, failure);
        if (failure.savedAs.empty())
            failure.savedAs = saveNew(folder, replay);
        else
            writeFile(failure.savedAs, replayJson(replay));
    } catch (const Error& error) {
        const std::string opening = "A failure could not be saved: ";
        if (std::ranges::none_of(test.warnings, [&](const std::string& given) { return given.starts_with(opening); }))
            test.warnings.push_back(opening + error.what());
    }
}

} // namespace whittle::engine
