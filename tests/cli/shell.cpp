#include "cli/shell.hpp"

#include "files/documents.hpp"
#include "support/paths.hpp"

namespace whittle::testing {

Outcome Shell::run(const std::string& commands) const
{
    QProcessEnvironment environment = QProcessEnvironment::systemEnvironment();
    for (const char* name : {"NO_COLOR", "CLICOLOR_FORCE", "WHITTLE_WORKER", "WHITTLE_PLUGIN", "FIXED", "STEP_LOG"})
        environment.remove(name);
    environment.insert("TERM", "xterm");
    environment.insert("PATH", buildPath("bin").c_str() + (':' + environment.value("PATH")));
    environment.insert("EXAMPLES", buildPath("examples").c_str());
    environment.insert("PLUGINS", buildPath("tests/plugins").c_str());
    environment.insert("SOURCE", sourcePath("").c_str());
    environment.insert("BUILD", buildPath("").c_str());
    environment.insert("MOC", WHITTLE_MOC);
    environment.insert("QT", "-fPIC " WHITTLE_QT_INCLUDES " " WHITTLE_QT_LIBRARIES);
    const std::string prelude = "set -o pipefail; compile() { " WHITTLE_CXX R"( -std=c++20 -Wall -Wextra -Werror "$@"; }
        compileWithEngine() { compile -I "$SOURCE/engine/include" "$@" "$BUILD/lib/libwhittle-engine.a" -pthread -ldl; }
    )";
    QProcess bash;
    bash.setProcessEnvironment(environment);
    bash.setWorkingDirectory(path().c_str());
    bash.setStandardInputFile(QProcess::nullDevice());
    bash.start("bash", {"-c", QString::fromStdString(prelude + commands)});
    bash.waitForFinished(-1);
    return {bash.exitStatus() == QProcess::NormalExit ? bash.exitCode() : -1,
            bash.readAllStandardOutput().toStdString(), bash.readAllStandardError().toStdString()};
}

engine::Report Shell::report(const std::string& name) const
{
    return std::get<engine::Report>(engine::readDocument(path() / name));
}

} // namespace whittle::testing
