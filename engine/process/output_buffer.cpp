#include "process/output_buffer.hpp"

#include "core/display/text.hpp"
#include "core/limits.hpp"

#include <algorithm>
#include <utility>

namespace whittle::engine {

void OutputBuffer::append(std::string_view text)
{
    // There is room for a long report, so that what was printed before it is not pushed out.
    constexpr std::size_t room = 4 * limits::sanitizerReportBytes;
    text_ += text;
    if (text_.size() > 2 * room)
        keepLast(room);
}

std::string OutputBuffer::take()
{
    keepLast(limits::stepOutputBytes);
    if (dropped_ > 0)
        text_.insert(0, "[truncated: the first " + counted(dropped_, "byte") + " were left out]\n");
    dropped_ = 0;
    return std::exchange(text_, {});
}

std::string OutputBuffer::takeWithReport(const std::string& report)
{
    // The process also printed the report. Its opening finds that copy, even if other threads printed into the rest.
    constexpr std::size_t openingBytes = 200;
    text_.resize(std::min(text_.size(), text_.rfind(report.substr(0, openingBytes))));
    const bool cut = report.size() + 1 >= limits::sanitizerReportBytes;
    const std::string shown = report + (cut ? "\n[truncated: the rest of the report was left out]\n" : "");
    const std::string printed = take();
    // A terminal shows only the first lines of a step's output, and the report must be among them.
    constexpr std::ptrdiff_t mostLinesBefore = 10;
    if (std::ranges::count(printed, '\n') > mostLinesBefore)
        return shown + "[printed before the report]\n" + printed;
    return printed + shown;
}

void OutputBuffer::keepLast(std::size_t size)
{
    const std::size_t excess = text_.size() - std::min(text_.size(), size);
    dropped_ += excess;
    text_.erase(0, excess);
}

} // namespace whittle::engine
