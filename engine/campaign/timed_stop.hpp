#pragma once

#include "core/settings.hpp"

#include <condition_variable>
#include <thread>

namespace whittle::engine {

/// Provides a stop token that is triggered after `time`, or earlier if `outer` is.
class TimedStop {
public:
    TimedStop(Seconds time, const std::stop_token& outer)
        : onOuter_(outer, [this] { source_.request_stop(); }), timer_([this, time](const std::stop_token& destroyed) {
              std::mutex mutex;
              std::unique_lock lock(mutex);
              const auto end =
                  std::chrono::system_clock::now() + std::chrono::duration_cast<std::chrono::milliseconds>(time);
              std::condition_variable_any().wait_until(lock, destroyed, end, [] { return false; });
              source_.request_stop();
          })
    {
    }

    std::stop_token token() const { return source_.get_token(); }

private:
    std::stop_source source_;
    std::stop_callback<std::function<void()>> onOuter_;
    std::jthread timer_;
};

} // namespace whittle::engine
