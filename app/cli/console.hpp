#pragma once

#include "campaign/campaign.hpp"
#include "export/terminal.hpp"

#include <cstdio>

namespace whittle::cli {

/// Prints results as they come, below which a terminal also shows one line of progress.
class Console {
public:
    explicit Console(engine::Invocation invocation = {}, std::FILE* stream = stdout);
    Console(const Console&) = delete;
    Console& operator=(const Console&) = delete;
    ~Console();

    engine::Colour colour() const { return colour_; }
    /// Whether the reader of a pipe has gone.
    bool closed() const { return std::ferror(stream_) != 0; }

    void print(std::string_view text);
    /// A line on standard error.
    void note(std::string_view line);
    void progress(std::string_view line);
    void progress(const engine::Snapshot& snapshot);

    /// Prints the tests of the snapshot that are over and not yet printed, then its progress.
    void follow(const engine::Snapshot& snapshot);
    /// Prints the rest, and a count where there are several.
    void conclude(const engine::Report& report);

private:
    void printTests(const engine::Report& report, std::size_t count);
    void clearProgress();

    engine::Invocation invocation_;
    std::FILE* stream_;
    engine::Colour colour_;
    bool showsProgress_;
    bool progressShown_ = false;
    std::size_t printed_ = 0;
};

} // namespace whittle::cli
