#include "parts.hpp"

#include <string>

struct Engine::Impl {
    std::string name = "V8";
    int revolutions = 900;
};

Engine::Engine() : impl_(std::make_unique<Impl>()) {}
Engine::Engine(Engine&&) noexcept = default;
Engine::~Engine() = default;
