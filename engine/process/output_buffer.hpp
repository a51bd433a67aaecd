#pragma once

#include <cstdint>
#include <string>

namespace whittle::engine {

/// Keeps the end of what a process prints.
class OutputBuffer {
public:
    void append(std::string_view text);
    /// Empties the buffer and returns its text. Past the limit for a step, only the end is kept.
    std::string take();
    /// Works like `take`, for a process that a sanitizer ended. Its `report` is kept from the first line on, apart from
    /// that limit, even if the process had sent its standard error elsewhere.
    std::string takeWithReport(const std::string& report);

private:
    void keepLast(std::size_t size);

    std::string text_;
    std::uint64_t dropped_ = 0;
};

} // namespace whittle::engine
