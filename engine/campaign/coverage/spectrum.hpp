#pragma once

#include "campaign/test_context.hpp"

#include <unordered_map>

namespace whittle::engine {

/// Something that instrumented code can do, with how many of the failing and the passing cases did it.
struct SpectrumElement {
    Suspect::Sign sign = Suspect::Sign::Ran;
    /// A branch leaves the block at `site`, and goes to `target`.
    Site site = 0;
    Site target = 0;
    std::uint32_t failing = 0;
    std::uint32_t passing = 0;
    /// The last step of the shrunk case that did it, and the place of its first time among all that the case did.
    std::uint32_t step = 0;
    std::uint32_t order = 0;
    /// Elements that showed in just the same cases have the same signature.
    std::uint64_t signature = 0;
};

/// What the shrunk case of a failure did, and how often cases like it did the same.
struct Spectrum {
    std::vector<SpectrumElement> elements;
    std::uint32_t failing = 0;
    std::uint32_t passing = 0;
};

/// Runs the shrunk case and a few hundred near it. They are the same for one shrunk case, unless `time` runs out.
/// A case that fails in another way counts as neither failing nor passing.
Spectrum measureSpectrum(const TestContext& context, const Tape& shrunk, const Violation& target, Seconds timeout,
                         Seconds time);

} // namespace whittle::engine
