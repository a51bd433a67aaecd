#pragma once

#include <stop_token>
#include <thread>

namespace whittle::cli {

/// While an Interrupt exists, Ctrl-C, SIGTERM and SIGHUP request a stop, so that the results so far are kept.
/// A further signal, a second or more later, ends the process.
/// Only one Interrupt may exist at a time.
class Interrupt {
public:
    Interrupt();
    Interrupt(const Interrupt&) = delete;
    Interrupt& operator=(const Interrupt&) = delete;
    ~Interrupt();

    std::stop_token token() const { return source_.get_token(); }
    void requestStop() { source_.request_stop(); }

private:
    std::stop_source source_;
    std::jthread waiter_;
};

} // namespace whittle::cli
