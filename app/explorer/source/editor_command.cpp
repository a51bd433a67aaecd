#include "app/explorer/source/editor_command.hpp"

#include "app/explorer/terminal_emulator.hpp"
#include "core/error.hpp"

#include <QFileInfo>
#include <QProcess>

namespace whittle::explorer {

namespace {

/// Returns the words that tell an editor the file and the line. One that is not known gets only the file.
QStringList placeArguments(const QString& editor)
{
    if (QStringList{"code", "code-insiders", "codium", "cursor"}.contains(editor))
        return {"-g", "{file}:{line}"};
    if (QStringList{"subl", "zed", "qtcreator", "hx"}.contains(editor))
        return {"{file}:{line}"};
    if (QStringList{"kate", "kwrite", "clion"}.contains(editor))
        return {"--line", "{line}", "{file}"};
    if (QStringList{"vi", "vim", "nvim", "gvim", "nano", "micro", "joe", "kak", "mcedit", "editor", "emacs",
                    "emacsclient", "gedit", "geany"}
            .contains(editor))
        return {"+{line}", "{file}"};
    return {"{file}"};
}

/// By convention, the editor that the environment names runs in a terminal. These are the exceptions.
bool hasOwnWindow(const QStringList& words)
{
    const QStringList graphical{
        "code",     "code-insiders", "codium", "cursor", "subl",        "zed",   "qtcreator", "kate",
        "kwrite",   "clion",         "gvim",   "emacs",  "emacsclient", "gedit", "geany",     "gnome-text-editor",
        "mousepad", "pluma",         "xed"};
    return graphical.contains(QFileInfo(words.first()).fileName()) && !words.contains("-nw") && !words.contains("-t");
}

QStringList environmentEditor()
{
    for (const char* variable : {"VISUAL", "EDITOR"}) {
        QStringList words = QProcess::splitCommand(qEnvironmentVariable(variable));
        if (words.isEmpty())
            continue;
        if (hasOwnWindow(words))
            return words;
        if (!terminalWords().isEmpty())
            return QStringList{"{terminal}"} + words;
    }
    return {};
}

} // namespace

QStringList editorCommand(const QString& pattern, const QString& file, std::uint32_t line)
{
    QStringList words = QProcess::splitCommand(pattern);
    if (words.isEmpty())
        words = environmentEditor();
    if (words.isEmpty())
        return {};
    if (words.filter("{file}").isEmpty())
        words << placeArguments(QFileInfo(words.value(words.first() == "{terminal}" ? 1 : 0)).fileName());
    QStringList command;
    for (QString word : words) {
        if (word != "{terminal}") {
            // An absolute path cannot be taken for an option.
            command << word.replace("{line}", QString::number(std::max(line, 1U)))
                           .replace("{file}", QFileInfo(file).absoluteFilePath());
        } else if (const QStringList terminal = terminalWords(); !terminal.isEmpty()) {
            command << terminal;
        } else {
            throw engine::Error("No terminal was found. Set $TERMINAL, or change the command in Preferences.");
        }
    }
    return command;
}

} // namespace whittle::explorer
