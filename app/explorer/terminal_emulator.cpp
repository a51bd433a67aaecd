#include "app/explorer/terminal_emulator.hpp"

#include <QFileInfo>
#include <QStandardPaths>

namespace whittle::explorer {

namespace {

/// Returns the option after which a terminal takes a command as separate words. For some, -e takes only one word.
QStringList commandOption(const QString& terminal)
{
    const QString name = QFileInfo(terminal).fileName();
    if (QStringList{"gnome-terminal", "kgx", "ptyxis"}.contains(name))
        return {"--"};
    if (QStringList{"xfce4-terminal", "mate-terminal", "terminator"}.contains(name))
        return {"-x"};
    if (name == "wezterm")
        return {"start", "--"};
    return {"-e"};
}

} // namespace

QStringList terminalWords()
{
    const QStringList terminals{qEnvironmentVariable("TERMINAL"),
                                "x-terminal-emulator",
                                "konsole",
                                "gnome-terminal",
                                "xfce4-terminal",
                                "xterm"};
    for (const QString& terminal : terminals)
        if (!terminal.isEmpty() && !QStandardPaths::findExecutable(terminal).isEmpty())
            return QStringList{terminal} + commandOption(terminal);
    return {};
}

} // namespace whittle::explorer
