#pragma once

#include <cstdint>
#include <filesystem>
#include <string>
#include <vector>

namespace whittle::engine::spec {

/// From 1; a column counts characters, not bytes.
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

    friend bool operator==(const Problem&, const Problem&) = default;
};

using Names = std::vector<std::string>;

/// Collects what is wrong with one file.
class Problems {
public:
    explicit Problems(std::filesystem::path file) : file_(std::move(file)) {}

    void error(Location at, std::string message);
    void warn(Location at, std::string message);
    /// An error such as: unknown generator "sogn"; did you mean "song"?
    void unknown(Location at, std::string_view what, std::string_view name, const Names& valid);
    /// The end of such a message, from the semicolon on. Empty when nothing is valid.
    std::string nearest(std::string_view name, const Names& valid);
    /// False once so many names have been compared that further errors come without a suggestion.
    bool stillSuggests() const;

    bool empty() const { return found_.empty(); }
    /// In the order of the file, and each once however many aliases led to it.
    std::vector<Problem> sorted() &&;

private:
    std::filesystem::path file_;
    std::vector<Problem> found_;
    std::size_t comparisons_ = 0;
};

/// Whether `name` looks like a slip of the fingers for `valid`.
bool isNearMiss(std::string_view name, std::string_view valid);

/// A user's text inside a message: quoted, on one line, and cut short if long.
std::string cited(std::string_view text);

/// `spec.yaml:12:5: error: ...`
std::string problemText(const Problem& problem);
std::size_t countOf(const std::vector<Problem>& problems, Severity severity);
/// Throws an Error that lists the errors, if there are any.
void refuseErrors(const std::vector<Problem>& problems);

} // namespace whittle::engine::spec
