#pragma once

#include "campaign/campaign.hpp"
#include "core/display/wording.hpp"
#include "support/paths.hpp"
#include "support/text.hpp"

#include <QTest>

namespace whittle::testing {

#if defined(__SANITIZE_ADDRESS__) || defined(__SANITIZE_THREAD__)
inline constexpr bool sanitized = true;
#else
inline constexpr bool sanitized = false;
#endif

/// The start, if there is one, and the steps: `push(value=0) clear()`.
inline QString formOf(const engine::Trace& trace)
{
    QStringList steps;
    for (std::size_t number = trace.input.start.empty() ? 1 : 0; number <= trace.input.steps.size(); ++number) {
        const int thread = number > 0 ? trace.input.steps[number - 1].thread : 0;
        steps << (thread > 0 ? QString::number(thread) + ':' : QString()) +
                     QString::fromStdString(engine::stepText(trace, number, engine::nameReferences(trace)));
    }
    return steps.join(' ');
}

inline engine::TestReport runTest(const std::filesystem::path& plugin, const QString& test,
                                  engine::Settings settings = {})
{
    settings.seed = settings.seed.value_or("1");
    if (!settings.runs && !settings.time)
        settings.runs = 200;
    return engine::Campaign({plugin}, settings).run({test.toStdString()}).tests.at(0);
}

inline bool has(const std::vector<std::string>& texts, std::string_view part)
{
    return std::ranges::any_of(texts, [&](const std::string& text) { return has(text, part); });
}

} // namespace whittle::testing
