#include "cli/options.hpp"
#include "cli/outputs.hpp"
#include "core/error.hpp"

#include <algorithm>

namespace whittle::cli {

namespace {

bool isOperand(const Option& option)
{
    return !option.name.starts_with('-');
}

std::string roff(std::string_view text)
{
    std::string escaped = "\\&";
    for (const char letter : text) {
        if (letter == '-')
            escaped += "\\-";
        else if (letter == '\\')
            escaped += "\\e";
        else if (letter == '\'')
            escaped += "\\(aq";
        else
            escaped += letter;
    }
    return escaped;
}

std::string manualPage(const std::vector<Subcommand>& all)
{
    std::string page = R"(.TH WHITTLE 1 "" "Whittle )" WHITTLE_VERSION R"(" "User Commands"
.SH NAME
whittle \- run stateful tests of C++ code, and shrink their failures
.SH SYNOPSIS
.B whittle
.I SUBCOMMAND
.RI [ ARGUMENT ...]
.SH DESCRIPTION
Whittle runs random sequences of commands against a system under test and a simple model of it.
When they disagree, it cuts the sequence down to the shortest that still fails.
The tests come from a plugin, a shared library that runs in a worker process.
.SH SUBCOMMANDS
)";
    for (const Subcommand& subcommand : all) {
        page += ".SS whittle " + subcommand.name;
        for (const Option& option : subcommand.options)
            page += isOperand(option) ? ' ' + option.name + (option.occurs == Occurs::AtLeastOnce ? "..." : "") : "";
        page += '\n' + roff(subcommand.summary) + ".\n";
        for (const Option& option : subcommand.options)
            page += ".TP\n\\fB" + roff(option.name) + "\\fR \\fI" + roff(option.value) + "\\fR\n" + roff(option.help) +
                    ".\n";
    }
    return page + R"(.SH EXIT STATUS
0 passed; 1 a failure was found; 2 the call or its input was wrong; 130 interrupted before any failure.
.SH ENVIRONMENT
.TP
.B NO_COLOR
If set, nothing is coloured.
.TP
.B CLICOLOR_FORCE
If set, output is coloured even in a pipe.
.SH FILES
.TP
.I .whittle/
Saved failures, which replay first on the next run.
.SH SEE ALSO
.BR whittle\-explorer (1)
)";
}

std::string optionCompletion(const Option& option)
{
    std::string words = option.value;
    std::ranges::replace(words, '|', ' ');
    const bool path = option.value == "FILE" || option.value == "DIR" || option.value == "PLUGIN";
    std::string action = "compopt +o default; return";
    if (path)
        action = "return";
    else if (words != option.value)
        action = "words='" + words + '\'';
    return "        " + option.name + ") " + action + " ;;\n";
}

std::string bashCompletion(const std::vector<Subcommand>& all)
{
    std::string names;
    std::string cases;
    for (const Subcommand& subcommand : all) {
        names += subcommand.name + ' ';
        cases += "    " + subcommand.name + ")\n        case $3 in\n";
        std::string flags;
        for (const Option& option : subcommand.options) {
            flags += isOperand(option) ? "" : option.name + ' ';
            cases += option.value.empty() ? "" : optionCompletion(option);
        }
        cases += "        *) [[ $2 != -* ]] || words='" + flags + "--help' ;;\n        esac\n        ;;\n";
    }
    return "# shellcheck shell=bash\n_whittle() {\n    local words=\n    case ${COMP_WORDS[1]} in\n" + cases +
           "    esac\n    ((COMP_CWORD > 1)) || words='" + names + "--help --version'\n" +
           "    mapfile -t COMPREPLY < <(compgen -W \"$words\" -- \"$2\")\n}\ncomplete -o default -F _whittle "
           "whittle\n";
}

} // namespace

Subcommand describeSubcommand(const std::vector<Subcommand>& all)
{
    const auto describe = std::make_shared<decltype(&manualPage)>();
    const auto takeForm = [describe](const std::string& word) {
        if (word != "man" && word != "bash")
            throw engine::Error("expected man or bash");
        *describe = word == "man" ? manualPage : bashCompletion;
    };
    return {"describe",
            "Print the manual page, or completion for bash",
            {{"--as", "man|bash", "The form to write", takeForm, Occurs::Once}},
            [describe, &all] {
                writeOutput("-", (*describe)(all));
                return Exit::Passed;
            }};
}

} // namespace whittle::cli
