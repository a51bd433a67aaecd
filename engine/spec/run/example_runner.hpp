#pragma once

#include "spec/run/draw.hpp"
#include "spec/run/interpreter.hpp"

namespace whittle::engine::spec {

/// Runs the examples of one property, one after another. It is the instance behind the property's WhittleTest.
/// Each public member implements the function of the same name in abi.h.
class ExampleRunner {
public:
    ExampleRunner(const Spec& spec, const Property& property, const Bindings& bindings, const WhittleHost& host);

    int draw();
    int start(std::uint32_t mode);
    int execute(const WhittleStep& step);
    int stop();
    void show(std::uint32_t what, std::uint32_t command, const WhittleWriter& out);

private:
    /// Runs `body` in the given phase, and reports an EvaluationFailure or a lack of memory to the host.
    template <class Body>
    int guarded(std::uint32_t phase, const Body& body);
    Value variables();

    const Spec& spec_;
    const Property& property_;
    const Bindings& bindings_;
    const WhittleHost& host_;
    Location at_;
    ValueGenerator generator_;
    Interpreter interpreter_;
    std::vector<Datum> drawn_;
    /// The slots that have a value, in the order in which they got it.
    std::vector<std::size_t> bound_;
    bool running_ = false;
};

} // namespace whittle::engine::spec
