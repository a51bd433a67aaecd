#include "app/explorer/debugger.hpp"

#include "app/explorer/terminal_emulator.hpp"
#include "files/documents.hpp"
#include "widgets/common/text.hpp"

#include <QCoreApplication>
#include <QProcess>
#include <QStandardPaths>

namespace whittle::explorer {

using widgets::pathOf;
using widgets::pathText;

namespace {

/// Finds the `whittle` program that was built with this worker. In an installation it is beside the explorer.
QString whittleProgram()
{
    const QString worker = qEnvironmentVariable("WHITTLE_WORKER");
    const QString found = QStandardPaths::findExecutable(
        "whittle", {QCoreApplication::applicationDirPath(), worker.left(worker.lastIndexOf('/') + 1)});
    return found.isEmpty() ? "whittle" : found;
}

/// `whittle replay` traps just before the step.
/// If the plugin has no line numbers, the breakpoint fails, which ends the script and leaves gdb at that trap.
QString gdbScript(const QString& file, std::uint32_t line)
{
    QString script = "set breakpoint pending off\nrun\n";
    if (!file.isEmpty() && !file.contains('\''))
        script += QString("tbreak -source '%1' -line %2\ncontinue\n").arg(file, QString::number(line));
    return script;
}

} // namespace

DebugCommand prepareDebugger(const QString& pattern, const DebugRequest& request, const QDir& folder)
{
    const engine::Subject& subject = request.engineRequest.subject;
    const engine::CommandInfo* info = findCommand(request.test, request.input.steps.at(request.step - 1).command);
    const engine::Place place = info ? info->place : engine::Place();
    const QString sourceFile = widgets::lineOf(place.file).section('/', -1);

    engine::Replay replay;
    replay.test = request.test.name;
    replay.input = request.input;
    const QString replayFile = folder.filePath("case.json");
    const QString script = folder.filePath("commands.gdb");
    engine::writeFile(pathOf(replayFile), engine::replayJson(replay));
    engine::writeFile(pathOf(script), gdbScript(sourceFile, place.line).toStdString());

    const auto absolute = [](const std::filesystem::path& file) {
        return QFileInfo(pathText(file)).absoluteFilePath();
    };
    QStringList replayWords = {whittleProgram(),
                               "replay",
                               replayFile,
                               "--plugin",
                               absolute(subject.plugin),
                               "--break-at",
                               QString::number(request.step)};
    if (!subject.spec.empty())
        replayWords << "--spec" << absolute(subject.spec);

    DebugCommand command;
    for (QString word : QProcess::splitCommand(pattern)) {
        if (word == "{replay}") {
            command.words << replayWords;
        } else if (word == "{terminal}") {
            const QStringList terminal = terminalWords();
            command.words << terminal;
            command.lacksTerminal = terminal.isEmpty();
        } else {
            command.words
                << word.replace("{script}", script).replace("{place}", sourceFile + ':' + QString::number(place.line));
        }
    }
    return command;
}

} // namespace whittle::explorer
