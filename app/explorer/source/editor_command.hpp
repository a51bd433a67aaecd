#pragma once

#include <QStringList>

namespace whittle::explorer {

/// Returns the words of the command that opens a file at a line, or none if the desktop should choose the editor.
/// `pattern` is the user's preference. If it is empty, $VISUAL or $EDITOR serves. The result is not for a shell.
/// Throws engine::Error if the preference asks for a terminal and there is none.
QStringList editorCommand(const QString& pattern, const QString& file, std::uint32_t line);

} // namespace whittle::explorer
