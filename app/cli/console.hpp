#pragma once

#include "campaign/campaign.hpp"
#include "export/terminal.hpp"

#include <cstdio>

namespace whittle::cli {

/// Prints a subcommand's results as they arrive. A terminal also gets one line of progress below them, and a log
/// gets one now and then.
/// Pass each snapshot to `follow`, and the final report to `conclude`.
class Console {
public:
    explicit Console(engine::Invocation invocation = {}, std::FILE* stream = stdout);
    Console(const Console&) = delete;
    Console& operator=(const Console&) = delete;
    ~Console();

    engine::Colour colour() const { return colour_; }
    /// Returns true if the reader of the pipe has closed it.
    bool closed() const { return std::ferror(stream_) != 0; }

    void print(std::string_view text);
    /// Prints a line on standard error.
    void note(std::string_view line);
    void progress(std::string_view line);
    void progress(const engine::Snapshot& snapshot);

    /// Prints the snapshot's finished tests that are not yet printed, and then its progress.
    void follow(const engine::Snapshot& snapshot);
    /// Prints the verdict and the steps of the test that has just ended, ahead of its states.
    void printOpening(const engine::TestReport& test);
    /// Prints the remaining tests, and the totals unless there is exactly one test.
    void conclude(const engine::Report& report);

private:
    using Clock = std::chrono::steady_clock;

    void printTests(const engine::Report& report, std::size_t count);
    void clearProgress();

    engine::Invocation invocation_;
    std::FILE* stream_;
    engine::Colour colour_;
    bool showsProgress_;
    bool progressShown_ = false;
    Clock::time_point nextLoggedProgress_ = Clock::now() + std::chrono::seconds(10);
    std::size_t printed_ = 0;
    /// The length of what printOpening has printed of the next test.
    std::size_t openingSize_ = 0;
    bool followsFailure_ = false;
};

} // namespace whittle::cli
