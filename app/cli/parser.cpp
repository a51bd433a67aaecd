#include "cli/subcommand.hpp"
#include "core/display/text.hpp"
#include "core/error.hpp"

#include <CLI/CLI.hpp>

#include <csignal>

namespace whittle::cli {

namespace {

class HelpFormatter : public CLI::Formatter {
    std::string make_option_opts(const CLI::Option* option) const override
    {
        const std::string value = option->get_type_name();
        return value.empty() ? "" : ' ' + value;
    }
};

void addOption(CLI::App& app, const Option& option)
{
    const bool operand = !option.name.starts_with('-');
    if (!operand && option.value.empty()) {
        app.add_flag_callback(
            option.name, [&option] { option.take({}); }, option.help);
        return;
    }
    const auto takeAll = [&option](const CLI::results_t& words) {
        for (const std::string& word : words) {
            try {
                option.take(word);
            } catch (const engine::Error& error) {
                throw engine::Error(option.name + ' ' + engine::inQuotes(word) + ": " + error.what());
            }
        }
        return true;
    };
    CLI::Option* added = app.add_option(option.name, takeAll, option.help)->type_name(option.value);
    added->required(option.occurs == Occurs::Once || option.occurs == Occurs::AtLeastOnce);
    const bool many = option.occurs == Occurs::AnyNumber || option.occurs == Occurs::AtLeastOnce;
    if (operand && many)
        added->expected(1, -1)->allow_extra_args();
    else if (!operand)
        added->multi_option_policy(many ? CLI::MultiOptionPolicy::TakeAll : CLI::MultiOptionPolicy::TakeLast);
}

Exit complain(const std::string& message)
{
    std::cout.flush();
    std::cerr << "whittle: " << engine::joined(engine::printableLines(message), "\n") << '\n';
    return Exit::WrongInput;
}

} // namespace

Exit dispatch(const std::vector<Subcommand>& all, int argc, const char* const* argv)
{
    // A closed pipe or a file size limit must not end Whittle before it has saved. Unlike ignoring the signals, a
    // handler is not inherited by the workers.
    for (const int number : {SIGPIPE, SIGXFSZ})
        std::signal(number, [](int) {});

    CLI::App app("Runs stateful tests of C++ code, and shrinks their failures.", "whittle");
    app.formatter(std::make_shared<HelpFormatter>())->get_formatter()->column_width(28);
    app.set_version_flag("--version", "whittle " WHITTLE_VERSION, "Print the version and exit");
    app.require_subcommand(0, 1);
    app.footer("Exit status: 0 passed, 1 a failure was found, 2 the call or its input was wrong, 130 interrupted.");
    for (const Subcommand& subcommand : all) {
        CLI::App* added = app.add_subcommand(subcommand.name, subcommand.summary);
        for (const Option& option : subcommand.options)
            addOption(*added, option);
    }
    try {
        app.parse(argc, argv);
        for (const Subcommand& subcommand : all)
            if (app.got_subcommand(subcommand.name))
                return subcommand.run();
        std::cerr << app.help();
        return Exit::WrongInput;
    } catch (const CLI::Success& request) {
        app.exit(request);
        return Exit::Passed;
    } catch (const CLI::ParseError& error) {
        const auto chosen = app.get_subcommands();
        if (chosen.empty() && argc > 1 && std::string_view(argv[1]).ends_with(".so"))
            return complain(std::string("a subcommand comes first, as in 'whittle run ") + argv[1] + "'.");
        return complain(std::string(error.what()) + "\nSee 'whittle " +
                        (chosen.empty() ? "" : chosen.front()->get_name() + ' ') + "--help'.");
    } catch (const std::bad_alloc&) {
        return complain("out of memory");
    } catch (const std::exception& error) {
        return complain(error.what());
    }
}

} // namespace whittle::cli
