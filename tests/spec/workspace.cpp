#include "spec/workspace.hpp"

#include "report/files.hpp"
#include "support/paths.hpp"

namespace whittle::testing {

namespace fs = std::filesystem;

fs::path Workspace::path(const std::string& relative) const
{
    return fs::path(folder_.path().toStdString()) / relative;
}

fs::path Workspace::write(const std::string& relative, std::string_view content) const
{
    fs::create_directories(path(relative).parent_path());
    engine::writeFile(path(relative), content);
    return path(relative);
}

std::string Workspace::read(const std::string& relative) const
{
    return engine::readTextFile(path(relative), SIZE_MAX / 2);
}

Finished Workspace::run(const QString& program, const QStringList& arguments) const
{
    QProcess process;
    process.setWorkingDirectory(folder_.path());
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

std::string sourceText(const std::string& relative)
{
    return engine::readTextFile(sourcePath(relative), SIZE_MAX / 2);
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
