#pragma once

#include "core/violation.hpp"

#include <map>

namespace whittle::engine {

/// Gives the text of lines of source, and reads each file once.
class SourceLines {
public:
    /// Returns the line without the space around it. It is empty if the file or the line is not there.
    std::string at(const Place& place);

private:
    std::map<std::string, std::vector<std::string>> files_;
};

} // namespace whittle::engine
