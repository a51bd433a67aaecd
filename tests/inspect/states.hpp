#pragma once

#include "core/display/wording.hpp"

#include <QString>

namespace whittle::testing {

inline QString textOf(const std::optional<engine::Value>& state)
{
    return state ? QString::fromStdString(engine::valueText(*state, {}, SIZE_MAX)) : "absent";
}

/// Returns a line for each field of a record.
inline QStringList fieldLines(const std::optional<engine::Value>& record)
{
    if (!record || record->kind() != engine::Value::Kind::Record)
        return {textOf(record)};
    QStringList lines;
    for (std::size_t i = 0; i < record->items().size(); ++i)
        lines << QString::fromStdString(record->names()[i]) + ": " + textOf(record->items()[i]);
    return lines;
}

} // namespace whittle::testing
