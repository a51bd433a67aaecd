#pragma once

#include "core/display/wording.hpp"

#include <QString>

namespace whittle::testing {

/// The start, if there is one, and the steps, joined by "; ".
inline QString stepsOf(const engine::Trace& trace)
{
    const engine::RefNames names = engine::nameReferences(trace);
    QString text;
    for (std::size_t number = trace.input.start.empty() ? 1 : 0; number <= trace.input.steps.size(); ++number)
        text += (text.isEmpty() ? "" : "; ") + QString::fromStdString(engine::stepText(trace, number, names));
    return text;
}

} // namespace whittle::testing
