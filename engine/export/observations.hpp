#pragma once

#include "core/report.hpp"

#include <fstream>

namespace whittle::engine {

/// Writes runs as the JSON Lines that Hypothesis defined and the Tyche viewer reads.
/// Call `addRun` for each run, and `finish` at the end.
class ObservationLog {
public:
    /// Throws Error if the file cannot be opened.
    explicit ObservationLog(std::filesystem::path file);

    void addRun(const TestReport& test, std::uint64_t run, const Trace& trace, Seconds time);
    /// Adds the shrunk failures and the warnings. Throws Error if any line could not be written.
    void finish(const Report& report);

private:
    void addCase(const TestReport& test, std::uint64_t run, const Trace& trace, Seconds time,
                 const std::string& origin);
    void addAlert(const TestReport& test, const std::string& title, const std::string& content);
    void addLine(const TestReport& test, Fields fields);
    void check() const;

    std::filesystem::path file_;
    std::ofstream stream_;
    /// When the log was opened, in seconds since 1970. A viewer groups lines by it.
    Seconds start_;
};

} // namespace whittle::engine
