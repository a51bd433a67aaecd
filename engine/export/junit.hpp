#pragma once

#include "core/report.hpp"

namespace whittle::engine {

/// Returns one suite for the plugin, with a test case for each test. A stopped test counts as skipped.
std::string junitXml(const Report& report);

} // namespace whittle::engine
