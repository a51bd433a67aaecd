#include "core/display/text.hpp"
#include "core/error.hpp"
#include "export/cpp_literals.hpp"
#include "export/forms.hpp"
#include "export/result_text.hpp"

#include <set>

namespace whittle::engine {

namespace {

using Kind = Value::Kind;

/// Writes the statements of a whittle::Script, and tracks which results have a variable so far.
class ScriptWriter {
public:
    explicit ScriptWriter(const Trace& trace) : input_(trace.input)
    {
        const std::set<StepId> used = usedResults(input_);
        wanted_ = nameReferences(trace);
        std::erase_if(wanted_, [&](const auto& named) { return !used.contains(named.first); });
    }

    std::string statements()
    {
        std::string code = "    whittle::Script script;\n";
        for (const Field& given : input_.start)
            code += "    script.given(" + stringLiteral(given.name) + ", " + literal(given.value) + ");\n";
        unsigned thread = 0;
        for (const Step& step : input_.steps) {
            for (; thread < step.thread; ++thread)
                code += "    script.branch(); // thread " + std::to_string(thread + 1) + '\n';
            code += stepStatement(step);
            if (step.fault)
                code += "    script.fault(" +
                        stringLiteral(faultKindNames.at(static_cast<std::size_t>(step.fault.kind))) + ", " +
                        std::to_string(step.fault.call) + (step.fault.persistent ? ", true" : "") +
                        "); // It needs whittle-worker: set WHITTLE_WORKER to its path.\n";
        }
        if (input_.heap != HeapLayout::System)
            code += "    script.heap = " + std::to_string(static_cast<unsigned>(input_.heap)) +
                    "; // It needs whittle-worker: set WHITTLE_WORKER to its path.\n";
        if (!input_.scheduled)
            return code;
        if (!std::ranges::all_of(input_.schedule, &Switch::isAtMark))
            return code + stepSwitchStatements();
        std::vector<std::string> switches;
        switches.reserve(input_.schedule.size());
        for (const Switch& change : input_.schedule)
            switches.push_back('{' + std::to_string(change.point) + ", " + std::to_string(change.thread) + '}');
        return code + "    script.schedule({" + joined(switches, ", ") + "});\n";
    }

private:
    std::string stepSwitchStatements() const
    {
        std::string code;
        for (const Switch& change : input_.schedule) {
            const auto step = std::ranges::find(input_.steps, change.step, &Step::id);
            if (step == input_.steps.end() && change.ownThread == 0)
                continue;
            code += "    script.switchAt(" +
                    std::to_string(change.ownThread != 0 ? 0 : step - input_.steps.begin() + 1) + ", " +
                    std::to_string(change.point) + ", " + std::to_string(change.thread) +
                    (change.ownThread != 0 ? ", " + std::to_string(change.ownThread) : "") + ");\n";
        }
        return code;
    }

    std::string stepStatement(const Step& step)
    {
        std::vector<std::string> arguments;
        arguments.reserve(step.args.size());
        for (const Field& argument : step.args)
            arguments.push_back(named(argument.name, argument.value));
        std::string code = "    ";
        if (const auto name = wanted_.find(step.id); name != wanted_.end() && declared_.insert(step.id).second)
            code += "const auto " + name->second + " = ";
        return code + "script.step(" + stringLiteral(step.command) +
               (arguments.empty() ? "" : ", {" + joined(arguments, ", ") + '}') + ");\n";
    }

    std::string named(const std::string& name, const Value& value) const
    {
        return '{' + stringLiteral(name) + ", " + literal(value) + '}';
    }

    std::string literal(const Value& value) const
    {
        if (value.kind() == Kind::Ref) {
            if (!declared_.contains(value.asRef()))
                throw Error("a step refers to the result of " + std::to_string(static_cast<unsigned>(value.asRef())) +
                            ", but no earlier step has that id");
            return wanted_.at(value.asRef());
        }
        if (!value.isContainer())
            return value.isTextual() ? stringLiteral(value.text()) : scalarLiteral(value).value_or("nullptr");
        const bool record = value.kind() == Kind::Record;
        std::vector<std::string> parts;
        for (std::size_t i = 0; i < value.items().size(); ++i)
            parts.push_back(record ? named(value.names()[i], value.items()[i]) : literal(value.items()[i]));
        return (record ? "whittle::Literal::record({" : "whittle::Literal::list({") + joined(parts, ", ") + "})";
    }

    const Case& input_;
    RefNames wanted_;
    std::set<StepId> declared_;
};

std::string heading(const Exported& exported, const std::string& libraries)
{
    const Failure& failure = exported.failure;
    const std::string recurrence = recurrenceText(failure.recurrence);
    return commentLine("A regression test for " + inQuotes(exported.test.test.name) + ", exported by Whittle.") +
           (isRecorded(failure.violation) ? commentLine("It failed with " + verdictText(failure.violation)) : "") +
           (recurrence.empty() ? "" : commentLine(recurrence)) + "//\n// Link it with " + libraries +
           ".\n// The plugin is the first argument, or else $WHITTLE_PLUGIN, or else the one named below.\n";
}

std::string replayFunction(const Exported& exported)
{
    const Subject& subject = exported.subject;
    return "#include <limits>\n#include <string>\n\nnamespace {\n\nconst char* pluginArgument = nullptr;\n\n"
           "std::string pluginPath()\n{\n"
           "    const char* chosen = pluginArgument ? pluginArgument : std::getenv(\"WHITTLE_PLUGIN\");\n"
           "    return chosen ? chosen : " +
           quotedLiteral(subject.plugin.string()) + ";\n}\n\nwhittle::Result replay()\n{\n" +
           ScriptWriter(exported.failure.shrunk).statements() + "    return script.run(pluginPath(), " +
           (subject.spec.empty() ? "" : quotedLiteral(subject.spec.string()) + ", ") +
           stringLiteral(exported.test.test.name) + ");\n}\n\n} // namespace\n\n";
}

constexpr std::string_view plainMain = R"(int main(int argc, char** argv)
{
    pluginArgument = argc > 1 ? argv[1] : nullptr;
    const whittle::Result result = replay();
    std::cout << result;
    return result.passed() ? 0 : result.failed() ? 1 : 2;
}
)";

constexpr std::string_view googleTestTail = R"(, DoesNotFailAgain)
{
    const whittle::Result result = replay();
    EXPECT_TRUE(result.passed()) << result;
}

// Remove this to add the file to a program that has its own.
int main(int argc, char** argv)
{
    testing::InitGoogleTest(&argc, argv);
    pluginArgument = argc > 1 ? argv[1] : nullptr;
    return RUN_ALL_TESTS();
}
)";

constexpr std::string_view qtTestBody = R"( : public QObject {
    Q_OBJECT

private slots:
    void doesNotFailAgain()
    {
        const whittle::Result result = replay();
        QVERIFY2(result.passed(), result.text.c_str());
    }
};

int main(int argc, char** argv)
{
    if (argc > 1 && QFileInfo(argv[1]).isFile()) {
        pluginArgument = argv[1];
        argv[1] = argv[0];
        --argc;
        ++argv;
    }
    )";

} // namespace

std::string scriptCode(ExportForm form, const Exported& exported, const std::filesystem::path& file)
{
    const std::string name = identifierOf(exported.test.test.name, "Whittle") + "Regression";
    const std::string check = "#include <whittle/script.hpp>\n\n";
    if (form == ExportForm::GoogleTest)
        return heading(exported, "whittle::engine and GTest::gtest") + check +
               "#include <gtest/gtest.h>\n\n#include <cstdlib>\n" + replayFunction(exported) + "TEST(" + name +
               std::string(googleTestTail);
    if (form == ExportForm::QtTest)
        return heading(exported, "whittle::engine and Qt6::Test, with AUTOMOC on") + check +
               "#include <QFileInfo>\n#include <QTest>\n\n#include <cstdlib>\n" + replayFunction(exported) + "class " +
               name + std::string(qtTestBody) + name + " test;\n    return QTest::qExec(&test, argc, argv);\n}\n\n" +
               "// This must match the name of this file.\n#include " + inQuotes(file.stem().string() + ".moc") + '\n';
    return heading(exported, "whittle::engine") + check + "#include <cstdlib>\n#include <iostream>\n" +
           replayFunction(exported) + std::string(plainMain);
}

} // namespace whittle::engine
