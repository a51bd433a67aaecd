#pragma once

#include <cstdint>
#include <filesystem>
#include <string>
#include <vector>

namespace whittle::engine::spec {

/// A position in a file. Lines and columns start at 1, and a column counts characters, not bytes.
struct Location {
    std::uint32_t line = 1;
    std::uint32_t column = 1;

    friend bool operator==(const Location&, const Location&) = default;
};

enum class Severity : std::uint8_t { Error, Warning };

struct Problem {
    std::filesystem::path file;
    Location at;
    Severity severity = Severity::Error;
    std::string message;
    /// True for a warning that only asks for the plugin, about something that may well be right.
    bool needsPlugin = false;

    friend bool operator==(const Problem&, const Problem&) = default;
};

using Names = std::vector<std::string>;

/// Collects the errors and warnings of one file, so that all of them can be reported at once.
/// Readers and checkers add to it and carry on. Its owner calls `sorted` at the end.
class Problems {
public:
    explicit Problems(std::filesystem::path file) : file_(std::move(file)) {}

    void error(Location at, std::string message);
    void warn(Location at, std::string message);
    /// Adds a warning that only the plugin could settle.
    void warnWithoutPlugin(Location at, std::string message);
    /// Adds an error such as: unknown generator "sogn"; did you mean "song"?
    void unknown(Location at, std::string_view what, std::string_view name, const Names& valid);
    /// Returns the end of such a message, from the semicolon on. Returns an empty string if `valid` is empty.
    std::string nearest(std::string_view name, const Names& valid);
    /// Returns false once so many names have been compared that further errors come without a suggestion.
    bool stillSuggests() const;

    bool empty() const { return problems_.empty(); }
    /// Returns the problems in file order. Each appears once, even if several aliases led to it.
    std::vector<Problem> sorted() &&;

private:
    std::filesystem::path file_;
    std::vector<Problem> problems_;
    std::size_t comparisons_ = 0;
};

/// Returns whether `name` looks like a typo for `valid`.
bool isNearMiss(std::string_view name, std::string_view valid);

/// Formats a user's text for a message: quoted, on one line, and truncated if it is long.
std::string quotedForMessage(std::string_view text);

/// Returns text such as `spec.yaml:12:5: error: ...`.
std::string problemText(const Problem& problem);
std::size_t countOf(const std::vector<Problem>& problems, Severity severity);
/// Throws an Error that lists the errors, if there are any.
void throwIfErrors(const std::vector<Problem>& problems);

} // namespace whittle::engine::spec
