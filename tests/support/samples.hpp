#pragma once

#include "core/report.hpp"

#include <functional>
#include <random>

namespace whittle::testing {

/// Of any kind, with the numbers and bytes that JSON finds hard.
engine::Value randomValue(std::mt19937& random, unsigned depth = 3);

/// One failed concurrent test with every member set. `name` is in each text that a plugin could choose.
engine::Report fullReport(const std::string& name);

/// The message of the Error that `action` throws; empty if it throws none.
std::string errorOf(const std::function<void()>& action);

} // namespace whittle::testing
