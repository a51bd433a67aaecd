#pragma once

#include "spec/run/draw.hpp"
#include "spec/run/interpreter.hpp"

namespace whittle::engine::spec {

/// Runs one example of a property after another. Each public member is the function of the same name in abi.h.
class Example {
public:
    Example(const Spec& spec, const Property& property, const Bindings& bindings, const WhittleHost& host);

    int draw();
    int start(std::uint32_t mode);
    int execute(const WhittleStep& step);
    int stop();
    void show(std::uint32_t what, std::uint32_t command, const WhittleWriter& out);

private:
    template <class Body>
    int guarded(std::uint32_t phase, const Body& body);
    Value variables();

    const Spec& spec_;
    const Property& property_;
    const Bindings& bindings_;
    const WhittleHost& host_;
    Location at_;
    Drawer drawer_;
    Interpreter interpreter_;
    std::vector<Datum> drawn_;
    /// The slots that have a value, in the order in which they got it.
    std::vector<std::size_t> bound_;
    bool running_ = false;
};

} // namespace whittle::engine::spec
