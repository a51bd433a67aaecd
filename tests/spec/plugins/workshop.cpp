// This plugin uses every kind of registration, and has a function for every way in which a call can fail.
#include <whittle/spec.hpp>

#include <csignal>
#include <memory>
#include <set>
#include <thread>

namespace {

struct Dial {
    std::uint8_t level = 0;

    void raise() { ++level; }
};

struct Radio {
    Dial dial;
    std::optional<std::string> station;
    std::set<int> presets;
};

struct Handle {
    std::unique_ptr<int> number;
};

} // namespace

WHITTLE_PLUGIN(suite)
{
    auto& bindings = suite.extension<whittle::Bindings>();
    bindings.type<Dial>("Dial").field("level", &Dial::level).method("raise", &Dial::raise);
    bindings.type<Radio>("Radio")
        .field("dial", &Radio::dial)
        .field("station", &Radio::station)
        .field("presets", &Radio::presets);
    bindings.type<Handle>("Handle", [] { return Handle{std::make_unique<int>(7)}; })
        .field("number", [](const Handle& handle) { return *handle.number; });
    bindings.function("narrow", [](std::uint8_t number) { return number; })
        .function("refuse_from",
                  [](int limit, int number) {
                      if (number >= limit)
                          throw std::length_error("too much");
                  })
        .function("swallow_from",
                  [](int limit, int number) {
                      try {
                          WHITTLE_CHECK(number < limit);
                          return true;
                      } catch (...) {
                          return false;
                      }
                  })
        .function("crash_from", [](int limit, int number) { return number >= limit ? std::raise(SIGSEGV) : 0; })
        .function("stall", [] { std::this_thread::sleep_for(std::chrono::hours(1)); });
}
