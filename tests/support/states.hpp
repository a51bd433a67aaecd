#pragma once

#include "core/trace.hpp"

/// Builds states and traces by hand.
namespace whittle::testing {

inline engine::Value number(int value)
{
    return engine::Value::integer(value);
}

inline engine::Value listOf(const std::vector<int>& values)
{
    std::vector<engine::Value> items;
    items.reserve(values.size());
    for (const int value : values)
        items.push_back(number(value));
    return engine::Value::list(std::move(items));
}

/// Takes the model and the SUT at the start and after each step. The last step fails.
inline engine::Trace traceOf(const std::vector<std::pair<engine::Value, engine::Value>>& states)
{
    engine::Trace trace;
    for (const auto& [model, sut] : states) {
        if (!trace.frames.empty())
            trace.input.steps.push_back({static_cast<engine::StepId>(trace.frames.size()), "step", {}, 0});
        engine::Frame& frame = trace.frames.emplace_back();
        frame.model = model;
        frame.sut = sut;
    }
    trace.violation.emplace().step = static_cast<std::uint32_t>(trace.input.steps.size());
    return trace;
}

/// A cache that keeps its newest entry first, behind a pimpl, and forgets to move "a" there at step 3.
inline engine::Trace cacheTrace()
{
    using engine::Value;
    const auto entries = [](std::string_view keys) {
        std::vector<Value> items;
        for (const char key : keys)
            items.push_back(Value::record({{"key", Value::string({key})}, {"value", number(0)}}));
        return Value::list(items);
    };
    std::vector<std::pair<Value, Value>> states;
    for (const auto& [items, order] : {std::pair<std::string, std::string>("", ""),
                                       {"a", "a"},
                                       {"ab", "ba"},
                                       {"ba", "ba"},
                                       {"bac", "cba"},
                                       {"acd", "dcb"},
                                       {"cda", "dcb"}}) {
        std::vector<Value> index;
        for (const char key : std::set(order.begin(), order.end()))
            index.insert(index.end(),
                         {Value::string({key}),
                          Value::textual(Value::Kind::Link, "impl_.order_[" + std::to_string(order.find(key)) + ']')});
        const Value impl = Value::record({{"capacity_", number(3)},
                                          {"order_", entries(order)},
                                          {"index_", Value::container(Value::Kind::Map, index)}});
        states.emplace_back(Value::record({{"capacity", number(3)}, {"items", entries(items)}}),
                            Value::record({{"impl_", impl}}));
    }
    return traceOf(states);
}

} // namespace whittle::testing
