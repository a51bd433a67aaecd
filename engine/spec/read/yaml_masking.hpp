#pragma once

#include <string>

/// Works around the valid YAML and JSON that yaml-cpp 0.7 refuses or misreads.
/// Give it the result of `maskForParser`, and pass each scalar that it reports through `unmaskScalar`.
namespace whittle::engine::spec {

/// An error after which the file cannot be read any further.
struct FatalYamlError {
    std::size_t offset;
    std::string message;
};

/// Returns the length of the escape that has this letter after its backslash.
std::size_t escapeLength(char letter);

/// Returns the text with the troublesome characters hidden. Every key and value keeps its offset.
/// `source` must have no control characters but tabs and newlines, because others serve as the masks.
std::string maskForParser(std::string_view source);

/// Returns the text of a scalar that starts with the character `opening`, at `offset`.
/// Throws FatalYamlError for an escape that is not a character.
std::string unmaskScalar(std::string_view masked, char opening, std::size_t offset);

} // namespace whittle::engine::spec
