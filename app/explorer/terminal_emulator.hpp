#pragma once

#include <QStringList>

namespace whittle::explorer {

/// Returns the words that make a terminal run the command that follows them, or none if no terminal is found.
/// It prefers the one that $TERMINAL names.
QStringList terminalWords();

} // namespace whittle::explorer
