// Types whose definitions the plugin's own file cannot see.
#pragma once

#include <memory>

/// A class behind a pimpl.
class Engine {
public:
    Engine();
    Engine(Engine&&) noexcept;
    ~Engine();

private:
    struct Impl;
    std::unique_ptr<Impl> impl_;
};

/// A C library's handle, from ring.c.
extern "C" {
struct ring;
ring* ringNew(int capacity);
void ringPush(ring* self, int value);
void ringFree(ring* self);
}
