#pragma once

#include "widgets/start/welcome_page.hpp"

namespace whittle::explorer {

/// The examples that came with the program in this folder, in a build or an installation: the simplest first, and
/// each NAME-fixed.so just after its NAME.so.
std::vector<widgets::Example> bundledExamples(const QString& programFolder);

} // namespace whittle::explorer
