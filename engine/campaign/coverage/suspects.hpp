#pragma once

#include "campaign/coverage/spectrum.hpp"

namespace whittle::engine {

/// Returns how closely an element goes with failing, from 0 to 1.
using SuspectFormula = double (*)(const SpectrumElement& element, const Spectrum& spectrum);

double ochiai(const SpectrumElement& element, const Spectrum& spectrum);

/// Returns at most five lines, the likeliest first, or none if the spectrum holds too little evidence.
/// The benchmark compares other formulas with the one that Whittle uses.
std::vector<Suspect> rankSuspects(const Spectrum& spectrum, const TestInfo& test, SuspectFormula formula = &ochiai);

} // namespace whittle::engine
