#pragma once

#include "support/folder.hpp"
#include "support/samples.hpp"

#include <QProcess>

namespace whittle::testing {

/// Plugins, as words of a command.
inline const std::string stack = R"( "$EXAMPLES/stack.so" )";
inline const std::string fixedStack = R"( "$EXAMPLES/stack-fixed.so" )";
inline const std::string mixed = R"( "$PLUGINS/mixed.so" )";

struct Outcome {
    int status = -1;
    std::string output;
    std::string errors;
};

/// Runs commands with bash in a temporary folder, as a person would. `whittle` is on the PATH; $EXAMPLES and $PLUGINS
/// are the folders of plugins; `compile` is the C++ compiler, strict, and `compileWithEngine` adds whittle::engine.
class Shell : public Folder {
public:
    Outcome run(const std::string& commands) const;
    engine::Report report(const std::string& name) const;
};

} // namespace whittle::testing

/// Fails unless the commands exit with `expected`, and keeps what they printed in `last`.
#define RUN(expected, commands)                                                                                        \
    do {                                                                                                               \
        last = shell->run(commands);                                                                                   \
        QVERIFY2(last.status == (expected),                                                                            \
                 ("exit " + std::to_string(last.status) + '\n' + last.errors + last.output).c_str());                  \
    } while (false)
