#include "spec/workspace.hpp"

#include "support/paths.hpp"

namespace whittle::testing {

Finished Workspace::run(const QString& program, const QStringList& arguments) const
{
    QProcess process;
    process.setWorkingDirectory(path().c_str());
    process.start(program, arguments);
    if (!process.waitForFinished(-1))
        return {-1, {}, program + ": " + process.errorString()};
    return {process.exitStatus() == QProcess::NormalExit ? process.exitCode() : -1, process.readAllStandardOutput(),
            process.readAllStandardError()};
}

Finished Workspace::whittle(const QStringList& arguments) const
{
    return run(buildPath("bin/whittle").c_str(), arguments);
}

std::string playlistSpec()
{
    return sourceText("resources/examples/spec/playlist/spec.yaml");
}

std::string specWithBody(const QString& body)
{
    return "properties:\n  - id: P\n    name: p\n    property: |\n      " +
           QString(body).replace("\n", "\n      ").toStdString() + "\n";
}

std::string edited(std::string text, std::string_view from, std::string_view to)
{
    return text.replace(text.find(from), from.size(), to);
}

QStringList problemLines(const engine::spec::Spec& spec, engine::spec::Severity severity)
{
    QStringList lines;
    for (const engine::spec::Problem& problem : spec.problems) {
        if (problem.severity == severity)
            lines << QString("%1:%2: %3").arg(problem.at.line).arg(problem.at.column).arg(problem.message.c_str());
    }
    return lines;
}

} // namespace whittle::testing
