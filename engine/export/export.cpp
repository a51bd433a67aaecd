#include "export/cpp_literals.hpp"
#include "export/forms.hpp"
#include "export/replay_command.hpp"
#include "files/documents.hpp"

namespace whittle::engine {

std::string exportFailure(ExportForm form, const Subject& subject, const TestReport& test, const Failure& failure,
                          const std::filesystem::path& file)
{
    const Exported exported{subject, test, failure};
    switch (form) {
    case ExportForm::Replay:
        return replayJson(replayOf(subject, test, failure));
    case ExportForm::Command:
        return replayCommand(subject, test, failure) + '\n';
    case ExportForm::Markdown:
        return markdownText(exported);
    case ExportForm::Html:
        return htmlText(exported);
    case ExportForm::Cpp: {
        const auto [code, obstacle] = standaloneCode(exported);
        if (code)
            return *code;
        return (obstacle.empty() ? "" : commentLine("This is not standalone, because " + obstacle + '.')) +
               scriptCode(form, exported, file);
    }
    default:
        return scriptCode(form, exported, file.empty() ? "regression.cpp" : file);
    }
}

} // namespace whittle::engine
